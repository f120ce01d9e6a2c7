"""The messages and hints for syntax errors in templates."""

import re

from tplgen.diagnostics import Diagnostic, Location, did_you_mean
from tplgen.languages.entirex.parsing import END, UnexpectedInput, locate
from tplgen.languages.entirex.template.vocabulary import FLAGS, SEQUENCES
from tplgen.text import Source

_FORMS = {
    "%assign": '%assign A "text"',
    "%compute": '%compute i "&i + 1"',
    "%substring": '%substring A "text" "start" "length"',
    "%identifier": '%identifier A "name" "as written" "separator"',
    "%if": '%if "one" = "other" { ... }',
    "%elif": '%elif "one" = "other" { ... }',
    "%else": "%else { ... }",
    "%while": '%while "&i" < "10" { ... }',
    "%library": "%library { ... }",
    "%program": "%program { ... }",
    "%x_struct": "%x_struct { ... }",
    "%name": "%name { ... }",
    "%using": '%using A "text"',
    "%file": '%file "name"',
    "%execute": '%execute "part.tpl" ("argument") return ("?A")',
    "%return": '%return ("value")',
    "%message": '%message "text"',
    "%error": '%error "text"',
    "%unsupportedprogram": '%UnsupportedProgram "reason"',
    "#include": '#include "part.tpl"',
    "#trace": "#trace 1",
}
_USING_OPERANDS = {"USING_ONE": 1, "USING_TWO": 2, "USING_THREE": 3, "USING_FOUR": 4}
_STATEMENTS = (
    *(form.split()[0] for form in _FORMS.values()),
    *(f"%{flag}" for flag in FLAGS),
    *("#ifdef", "#elif", "#else", "#endif"),
)
# Words of other languages, for which the nearest spelling would be bad advice.
_FOREIGN_WORDS = {
    "#ifndef": "write #ifdef NAME, and put the text after its #else",
    "#if": "for a switch, write #ifdef NAME; to compare strings, %if",
    "#define": "set a switch with -P or in the job's defines, and a variable with %assign",
    "%include": 'write #include "part.tpl", or %execute "part.tpl"',
    **dict.fromkeys(("%endif", "%endwhile", "%end"), "remove it, and put the statements into { }"),
}
# The first that the parser would accept names what is due.
_EXPECTATIONS = {
    "_BEGIN": "a statement",
    "_CLOSE": "a string or `)`",
    "STRING": "a string",
    "WORD": "a variable",
    "_OPEN": "`(`",
    "NUMBER": "a number",
}

_ONE_LINE_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_STRINGS = re.compile(
    rf"""  ;.* | \\. | {_ONE_LINE_STRING}
         | "(?:[^"\\]|\\[\s\S])*+" (?= (?:[^"\n;]|{_ONE_LINE_STRING})*+ (?:;|$) )
         | (?P<unclosed>".*)""",
    re.VERBOSE | re.MULTILINE,
)


def explain(path: str, unexpected: UnexpectedInput) -> Diagnostic | None:
    token = unexpected.token
    location = locate(path, token)
    between_statements = "_BEGIN" in unexpected.expected
    braces = [opener for opener in unexpected.pending if opener.type == "_BEGIN"]
    if token.type == "UNKNOWN" and between_statements:
        return _unknown_statement(str(token), location)
    if token.type in ("_ELIF", "_ELSE") and between_statements:
        if unexpected.earlier_errors:  # its %if may be what was unreadable
            return None
        return Diagnostic(f"this {token} has no %if", location, "put the statements after %if into { }")
    if token.type == "_END" and not braces:
        return Diagnostic("this } closes no block", location, "remove it, or add the { that is missing")
    if token.type == END and braces and "_END" in unexpected.expected:
        return Diagnostic("this { is never closed", locate(path, braces[-1]), "add a }")
    due = next((words for name, words in _EXPECTATIONS.items() if name in unexpected.expected), "a string")
    hint = 'output goes in "quotes", and a comment starts with ;' if between_statements else _form(unexpected)
    return Diagnostic(f"expected {due}, but found {unexpected.found}", location, hint)


def with_strings_closed(source: Source) -> tuple[str, list[Diagnostic]]:
    """For a file with syntax errors: its text with the closing quotes that seem forgotten, and where.

    A string may span lines, so a forgotten quote turns all that follows inside out. The sign of it is
    a string that ends on a later line and leaves an odd quote there.
    """
    errors: list[Diagnostic] = []

    def close(match: re.Match[str]) -> str:
        if not match["unclosed"]:
            return match[0]
        hint = r'add a "; a quote inside a string is written \"'
        errors.append(Diagnostic("this string is never closed", source.locate(match.start()), hint))
        return '""'

    return _STRINGS.sub(close, source.text), errors


def _unknown_statement(word: str, location: Location) -> Diagnostic:
    if word[1:] in SEQUENCES and word[0] == "%":
        return Diagnostic(f"{word} is not a statement", location, f'to write it, put it in quotes: "{word}"')
    hint = _FOREIGN_WORDS.get(word.lower()) or did_you_mean(word, _STATEMENTS, 'output goes in "quotes"')
    return Diagnostic(f"there is no statement {word}", location, hint)


def _form(unexpected: UnexpectedInput) -> str:
    """Return a hint that shows the syntax of the statement being parsed."""
    for token in reversed(unexpected.pending):
        if token.type in _USING_OPERANDS:
            return f"write it as {' '.join(token.split())}" + ' "..."' * _USING_OPERANDS[token.type]
        if token.lower() in _FORMS:
            return f"write it as {_FORMS[token.lower()]}"
    return ""
