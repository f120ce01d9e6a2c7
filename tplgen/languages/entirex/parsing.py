"""Drives a lark parser past its syntax errors, so that one run reports them all."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from importlib.resources import files
from typing import NamedTuple

from lark import Lark, Token, Tree, UnexpectedToken
from lark.parsers.lalr_interactive_parser import InteractiveParser

from tplgen.diagnostics import Diagnostic, Location

END = "$END"
_MOST_MISTAKES = 1000


class Surprise(NamedTuple):
    """A token that does not fit."""

    token: Token
    expected: Collection[str]  # names of terminals
    pending: list[Token]  # of the constructs that have begun and not ended, outermost first
    earlier_mistakes: int
    follows_surprise: bool  # the token before it did not fit either

    @property
    def found(self) -> str:
        if self.token.type == END:
            return "the end of the file"
        start = self.token.partition("\n")[0][:40]
        if not start.isprintable():
            return ascii(start)
        return f"`{start}`" if len(start) == 1 else start


class Recovery(NamedTuple):
    """How a grammar tells of a surprise, and gets over it."""

    explain: Callable[[Surprise], Diagnostic | None]  # none for an echo of an earlier mistake
    boundaries: frozenset[str]  # terminals that fit only between two constructs
    forgotten_before: Mapping[str, tuple[str, ...]]  # terminals to supply if that makes a token fit


def load_grammar(package: str, lexer: str, *, positions: bool = False) -> Lark:
    """The `grammar.lark` of a package. Its `stray` rule keeps terminals that fit nowhere in the lexer."""
    grammar = files(package).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", lexer=lexer, start=["file", "stray"], propagate_positions=positions)


def locate(path: str, token: Token) -> Location:
    return Location(path, token.line or 1, token.column or 1)


def tokens_of(parser: InteractiveParser) -> Iterator[Token]:
    """A contextual lexer stops at a token that the parser's state rules out; this goes on."""
    while True:
        try:
            yield from parser.lexer_thread.lex(parser.parser_state)  # type: ignore[no-untyped-call]
            return
        except UnexpectedToken as fault:
            yield fault.token


def parse(
    parser: InteractiveParser, tokens: Iterable[Token], recovery: Recovery
) -> tuple[Tree[Token], list[Diagnostic]]:
    """The tree of all that could be read, and at most one mistake for each line."""
    mistakes: dict[int | None, Diagnostic] = {}
    follows_surprise = False
    tree = None
    for token in _with_end(tokens):
        try:
            tree = parser.feed_token(token)
            follows_surprise = False
        except UnexpectedToken as fault:
            pending = [value for value in parser.parser_state.value_stack if isinstance(value, Token)]
            surprise = Surprise(token, fault.expected, pending, len(mistakes), follows_surprise)
            if token.line not in mistakes and (mistake := recovery.explain(surprise)):
                mistakes[token.line] = mistake
            if len(mistakes) == _MOST_MISTAKES:
                break
            tree = _recover(parser, token, recovery)
            follows_surprise = True
    return tree or Tree("file", []), list(mistakes.values())


def _with_end(tokens: Iterable[Token]) -> Iterator[Token]:
    last = Token(END, "", line=1, column=1)
    for last in tokens:
        yield last
    yield Token(END, "", line=last.end_line or 1, column=last.end_column or 1)


def _recover(parser: InteractiveParser, token: Token, recovery: Recovery) -> Tree[Token] | None:
    """Supply what was forgotten, or drop what is half read, until the token fits or can be passed over."""
    state = parser.parser_state
    forgotten = recovery.forgotten_before.get(token.type, ())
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
