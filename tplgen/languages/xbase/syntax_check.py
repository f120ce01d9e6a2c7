"""Checks one file on its own. No include is followed and no rule applied, so every branch is read."""

from tplgen.diagnostics import Diagnostic, UnlocatedError
from tplgen.languages.xbase.runtime.branches import Branches
from tplgen.languages.xbase.runtime.cursor import Cursor
from tplgen.languages.xbase.runtime.definitions import warn_of_clause_without_marker
from tplgen.languages.xbase.syntax import text_blocks
from tplgen.languages.xbase.syntax.dialects import Dialect
from tplgen.languages.xbase.syntax.directives import ADDING, CONDITIONAL, REMOVING, Directive
from tplgen.languages.xbase.syntax.scanner import SourceFile
from tplgen.text import Source

# The part of each directive that has a syntax of its own.
_PARTS = {
    **dict.fromkeys(("define", *ADDING), "rule"),
    **dict.fromkeys(REMOVING, "search_rule"),
    **dict.fromkeys(("undef", "ifdef", "ifndef"), "symbol"),
    "include": "file_name",
}


def check_syntax(source: Source) -> list[Diagnostic]:
    file = SourceFile(source, Dialect())
    cursor, branches = Cursor(file), Branches()
    number = 1
    while number <= len(file.lines):
        line = cursor.line = file.line_at(number)
        number = text_blocks.likely_end(file, line) + 1
        if line.error and not text_blocks.is_before_an_ending(file, line):
            cursor.report(line.error)
        elif line.directive and not line.error:
            try:
                _check(line.directive, branches, cursor)
            except UnlocatedError as failure:
                cursor.report(failure)
    return cursor.diagnostics + branches.unclosed()


def _check(directive: Directive, branches: Branches, cursor: Cursor) -> None:
    if directive.name in CONDITIONAL:
        _follow(directive, branches)
    if branches.skipping:
        return
    if not directive.name:
        # In a branch, it may be meant for another compiler.
        cursor.report(directive.unknown(), "warning" if branches.open else "error")
    elif directive.name == "pragma":
        text_blocks.opened_by_pragma(directive)
    elif directive.name in _PARTS:
        getattr(directive, _PARTS[directive.name])
    if directive.name in ADDING:
        warn_of_clause_without_marker(directive.rule, cursor)


def _follow(directive: Directive, branches: Branches) -> None:
    """Only `#if 0` is skipped: it is how text is commented out."""
    if directive.name == "endif":
        branches.end()
    elif directive.name not in ("elif", "else"):
        branches.begin(directive.name, directive.location, lambda: directive.text.upper() not in ("0", ".F."))
    elif not branches.innermost(directive.name).is_decided:
        branches.switch(directive.name, lambda: True)
