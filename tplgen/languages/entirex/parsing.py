"""Drives a lark parser past its syntax errors, so that one run reports them all."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from importlib.resources import files
from typing import NamedTuple

from lark import Lark, Token, Tree, UnexpectedToken
from lark.parsers.lalr_interactive_parser import InteractiveParser

from tplgen.diagnostics import Diagnostic, Location

END = "$END"
_MAX_ERRORS = 1000


class UnexpectedInput(NamedTuple):
    """A token that the grammar does not allow here, with the parser's state at that point."""

    token: Token
    expected: Collection[str]  # names of terminals
    pending: list[Token]  # of the constructs that have begun and not ended, outermost first
    earlier_errors: int
    follows_error: bool  # the token before it did not fit either

    @property
    def found(self) -> str:
        if self.token.type == END:
            return "the end of the file"
        start = self.token.partition("\n")[0][:40]
        if not start.isprintable():
            return ascii(start)
        return f"`{start}`" if len(start) == 1 else start


class Recovery(NamedTuple):
    """How a grammar reports a syntax error, and where parsing resumes after one."""

    explain: Callable[[UnexpectedInput], Diagnostic | None]  # None if an earlier error caused it
    boundaries: frozenset[str]  # terminals that fit only between two constructs
    insertable_before: Mapping[str, tuple[str, ...]]  # terminals to supply if that makes a token fit


def load_grammar(package: str, lexer: str, *, positions: bool = False) -> Lark:
    """The `grammar.lark` of a package. Its `stray` rule keeps terminals that fit nowhere in the lexer."""
    grammar = files(package).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer=lexer, start=["file", "stray"], propagate_positions=positions)


def locate(path: str, token: Token) -> Location:
    return Location(path, token.line or 1, token.column or 1)


def tokens_of(parser: InteractiveParser) -> Iterator[Token]:
    """Yield all tokens, including those at which lark's contextual lexer would stop with an error."""
    while True:
        try:
            yield from parser.lexer_thread.lex(parser.parser_state)  # type: ignore[no-untyped-call]
            return
        except UnexpectedToken as failure:
            yield failure.token


def parse(
    parser: InteractiveParser, tokens: Iterable[Token], recovery: Recovery
) -> tuple[Tree[Token], list[Diagnostic]]:
    """Return the tree of all that could be parsed, and at most one error for each line."""
    errors: dict[int | None, Diagnostic] = {}
    follows_error = False
    tree = None
    for token in _with_end(tokens):
        try:
            tree = parser.feed_token(token)
            follows_error = False
        except UnexpectedToken as failure:
            pending = [value for value in parser.parser_state.value_stack if isinstance(value, Token)]
            unexpected = UnexpectedInput(token, failure.expected, pending, len(errors), follows_error)
            if token.line not in errors and (found := recovery.explain(unexpected)):
                errors[token.line] = found
            if len(errors) == _MAX_ERRORS:
                break
            tree = _recover(parser, token, recovery)
            follows_error = True
    return tree or Tree("file", []), list(errors.values())


def _with_end(tokens: Iterable[Token]) -> Iterator[Token]:
    last = Token(END, "", line=1, column=1)
    for last in tokens:
        yield last
    yield Token(END, "", line=last.end_line or 1, column=last.end_column or 1)


def _recover(parser: InteractiveParser, token: Token, recovery: Recovery) -> Tree[Token] | None:
    """Insert missing tokens or drop unfinished constructs, until `token` fits or can be skipped."""
    state = parser.parser_state
    forgotten = recovery.insertable_before.get(token.type, ())
    for _ in range(2 * len(state.state_stack) + len(forgotten)):
        if not any(_supply(parser, terminal, token) for terminal in forgotten):
            fitting = parser.choices()  # type: ignore[no-untyped-call]
            at_boundary = token.type != END and not recovery.boundaries.isdisjoint(fitting)
            if at_boundary or not state.value_stack:
                return None
            state.state_stack.pop()
            state.value_stack.pop()
        try:
            tree: Tree[Token] | None = parser.feed_token(token)
        except UnexpectedToken:
            continue
        return tree
    return None


def _supply(parser: InteractiveParser, terminal: str, before: Token) -> bool:
    try:
        parser.feed_token(Token.new_borrow_pos(terminal, "", before))
    except UnexpectedToken:
        return False
    return True
