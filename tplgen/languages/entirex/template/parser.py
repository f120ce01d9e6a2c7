"""From the text of a template to its statements."""

import re
from collections.abc import Collection
from functools import cache, partial
from string import ascii_letters, ascii_uppercase
from typing import Any

from lark import Lark, Token, Transformer_NonRecursive, Tree, v_args
from lark.tree import Meta

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location, did_you_mean
from tplgen.languages.entirex import parsing
from tplgen.languages.entirex.template import nodes, syntax_errors
from tplgen.languages.entirex.template.conditionals import Conditionals
from tplgen.languages.entirex.template.nodes import (
    Body,
    Branch,
    Comparison,
    Condition,
    Template,
    Text,
    Variable,
)
from tplgen.languages.entirex.template.strings import StringReader
from tplgen.languages.entirex.template.vocabulary import FLAGS, USING_TARGETS
from tplgen.text import Source

_OPERATORS = ("=", "<>", "<", "<=", ">", ">=", "in")
_COMPOUND_RULES = frozenset(["conditional", "while_loop", "loop"])
_FLAG_STATES = {"+": True, "-": False}

# A statement, or the list that a block gives.
_Statements = nodes.Statement | list[Any]


def parse_template(source: Source, switches: Collection[str]) -> Template:
    """Return what could be parsed, with every error in the file. `#ifdef` finds the `switches` set."""
    tree, conditionals, errors = _read(source, switches)
    if errors:
        text, unclosed = syntax_errors.with_strings_closed(source)
        if unclosed:
            tree, conditionals, errors = _read(source._replace(text=text), switches)
            errors += unclosed
    if too_deep := _first_too_deep(tree):
        location = Location(source.path, too_deep.line, too_deep.column)
        message = f"statements are nested more than {limits.NESTING} deep"
        errors.append(Diagnostic(message, location, "move the inner ones to another template"))
        tree = Tree("file", [])
    builder = _Builder(source.path)
    body = builder.transform(tree)
    includes = tuple(statement for statement in nodes.walk(body) if isinstance(statement, nodes.Include))
    errors += builder.errors
    errors.sort(key=lambda found: found.location or ())
    return Template(source.path, body, includes, tuple(conditionals.tested), tuple(errors))


@cache
def _grammar() -> Lark:
    return parsing.load_grammar("tplgen.languages.entirex.template", "basic", positions=True)


def _read(source: Source, switches: Collection[str]) -> tuple[Tree[Token], Conditionals, list[Diagnostic]]:
    parser = _grammar().parse_interactive(source.text, start="file")
    conditionals = Conditionals(source.path, switches)
    explain = partial(syntax_errors.explain, source.path)
    recovery = parsing.Recovery(explain, frozenset(["_BEGIN"]), {parsing.END: ("_END",)})
    tree, errors = parsing.parse(parser, conditionals.select(parsing.tokens_of(parser)), recovery)
    return tree, conditionals, errors + conditionals.errors


def _first_too_deep(tree: Tree[Token]) -> Meta | None:
    """Find the first statement nested too deep. A statement and its block count as one level."""
    waiting = [(tree, 0)]
    while waiting:
        parent, depth = waiting.pop()
        if depth > limits.NESTING:
            return parent.meta
        deeper = _COMPOUND_RULES | {"block"} if parent.data in ("file", "block") else _COMPOUND_RULES
        children = (child for child in reversed(parent.children) if isinstance(child, Tree))
        waiting += ((child, depth + (child.data in deeper)) for child in children)
    return None


def _body(*statements: _Statements) -> Body:
    """The statements, with each block replaced by its own."""
    body: list[nodes.Statement] = []
    for statement in statements:
        body += statement if isinstance(statement, list) else [statement]
    return tuple(body)


@v_args(inline=True, meta=True)
class _Builder(Transformer_NonRecursive[Token, Body]):
    """One method for each rule of the grammar."""

    def __init__(self, path: str) -> None:
        super().__init__(visit_tokens=False)
        self._path = path
        self._strings = StringReader()
        self.errors = self._strings.errors

    def file(self, _: Meta, *statements: _Statements) -> Body:
        return _body(*statements)

    def block(self, _: Meta, *statements: _Statements) -> list[nodes.Statement]:
        return list(_body(*statements))

    def write(self, _: Meta, text: Text) -> nodes.Write:
        return nodes.Write(text.location, text)

    def assign(self, meta: Meta, variable: Variable, text: Text) -> nodes.Assign:
        return nodes.Assign(self._at(meta), variable, text)

    def compute(self, meta: Meta, variable: Variable, text: Text) -> nodes.Compute:
        if variable.subscript:
            hint = f'compute it in a plain variable, then %assign {variable.letter}[...] "&i"'
            self._add_error("an integer variable has no index", variable.location, hint)
        return nodes.Compute(self._at(meta), variable._replace(sigil="&", subscript=None), text)

    def substring(self, meta: Meta, variable: Variable, *texts: Text) -> nodes.Substring:
        return nodes.Substring(self._at(meta), variable, *texts)

    def identifier(self, meta: Meta, variable: Variable, *texts: Text) -> nodes.Identifier:
        return nodes.Identifier(self._at(meta), variable, *texts)

    def bare_position(self, meta: Meta, written: Token) -> Text:
        """Without quotes: a number, `all`, or the letter of an integer variable."""
        if len(written) == 1 and written in ascii_letters:
            return Text(self._at(meta), (Variable(self._at(meta), "&", written.upper()),), f"&{written}")
        return Text(self._at(meta), (str(written),), str(written))

    def conditional(self, meta: Meta, *children: Any) -> nodes.If:
        *branches, otherwise = children
        return nodes.If(self._at(meta), tuple(branches), _body(otherwise or []))

    def while_loop(self, meta: Meta, branch: Branch) -> nodes.While:
        return nodes.While(self._at(meta), *branch)

    def loop(self, meta: Meta, keyword: Token, statement: _Statements) -> nodes.Loop:
        over = "x_struct" if keyword.type == "STRUCTURE" else keyword.type.lower()
        return nodes.Loop(self._at(meta), over, _body(statement))

    def using(self, meta: Meta, keyword: Token, *texts: Text) -> nodes.Using:
        written = keyword[len("%using") :].strip()
        target = _spelling(written, USING_TARGETS)
        if not target:
            hint = did_you_mean(written, USING_TARGETS, f"it defines {', '.join(USING_TARGETS)}")
            self._add_error(f"%using cannot define {written or 'nothing'}", self._at(meta), hint)
        return nodes.Using(self._at(meta), target, texts)

    def flag(self, meta: Meta, keyword: Token) -> nodes.Flag:
        written = keyword[1:].rstrip("+-")
        name = _spelling(written, FLAGS)
        if not name:
            hint = did_you_mean(f"%{written}", (f"%{flag}" for flag in FLAGS), "check its spelling")
            self._add_error(f"there is no flag %{written}", self._at(meta), hint)
        return nodes.Flag(self._at(meta), name, _FLAG_STATES.get(keyword[-1]))

    def open_file(self, meta: Meta, name: Text | None) -> nodes.File:
        return nodes.File(self._at(meta), name or Text(self._at(meta), (), ""))

    def execute(
        self, meta: Meta, name: Text, arguments: tuple[Text, ...] | None, results: tuple[Text, ...] | None
    ) -> nodes.Execute:
        if arguments and len(arguments) > len(ascii_uppercase):
            hint = "they arrive in the variables A to Z"
            self._add_error("%execute passes at most 26 arguments", arguments[26].location, hint)
        return nodes.Execute(self._at(meta), name, arguments or (), tuple(map(self._result, results or ())))

    def give_back(self, meta: Meta, values: tuple[Text, ...]) -> nodes.Return:
        return nodes.Return(self._at(meta), values)

    def report(self, meta: Meta, keyword: Token, text: Text) -> nodes.Report:
        return nodes.Report(self._at(meta), keyword[1:].casefold(), text)

    def include(self, meta: Meta, name: Token) -> nodes.Include:
        # The name is not a string of the language: `parts\types.tpl` holds no tab.
        return nodes.Include(self._at(meta), re.sub(r"\\+", "/", name[1:-1]))

    def trace(self, meta: Meta, level: Token) -> nodes.Trace:
        return nodes.Trace(self._at(meta), int(level.lstrip("0")[:9] or "0"))

    def branch(self, _: Meta, condition: Condition, statement: _Statements) -> Branch:
        return Branch(condition, _body(statement))

    def condition(self, _: Meta, *children: Any) -> tuple[Any, ...]:
        return children

    conjunction = strings = condition

    def comparison(self, _: Meta, left: Text, operator: Token | None, right: Text) -> Comparison:
        if operator and operator.lower() not in _OPERATORS:
            hint = f"the comparisons are {' '.join(_OPERATORS)}"
            self._add_error(f"there is no comparison {operator}", parsing.locate(self._path, operator), hint)
        return Comparison(left, operator.lower() if operator else "=", right)

    def variable(self, meta: Meta, name: Token, index: Token | None) -> Variable:
        if len(name) > 1 or name not in ascii_letters:
            self._add_error(
                f"{name} cannot be a variable", self._at(meta), "a variable is one letter, A to Z"
            )
        if index is None:
            return Variable(self._at(meta), "?", name.upper())
        subscript = self._strings.read_subscript(index[1:-1], parsing.locate(self._path, index))
        return Variable(self._at(meta), "?", name.upper(), subscript)

    def string(self, meta: Meta, quoted: Token) -> Text:
        return self._strings.read(quoted[1:-1], self._at(meta))

    def _result(self, text: Text) -> Variable:
        match text.parts:
            case [Variable(sigil="?" | "&", subscript=None) as variable]:
                return variable
        self._add_error("this cannot receive a result", text.location, 'name a variable, as in "?A" or "&i"')
        return Variable(text.location, "?", "A")

    def _at(self, meta: Meta) -> Location:
        return Location(self._path, meta.line, meta.column)

    def _add_error(self, message: str, location: Location, hint: str) -> None:
        self.errors.append(Diagnostic(message, location, hint))


def _spelling(written: str, known: tuple[str, ...]) -> str:
    """Return the word of `known` that `written` means, ignoring case where that is unambiguous, or ""."""
    alike = [word for word in known if word.lower() == written.lower()]
    return alike[0] if len(alike) == 1 else written if written in alike else ""
