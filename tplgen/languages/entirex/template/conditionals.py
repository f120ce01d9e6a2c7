"""`#ifdef`, `#elif`, `#else` and `#endif`. They choose among tokens, so a branch may be half a statement."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from lark import Token

from tplgen.diagnostics import Diagnostic
from tplgen.languages.entirex.parsing import locate


@dataclass
class _Ifdef:
    opening: Token
    decided: bool  # no later branch can be taken
    taking: bool = False
    had_else: bool = False


class Conditionals:
    def __init__(self, path: str, switches: Collection[str]) -> None:
        self.tested: dict[str, None] = {}
        self.errors: list[Diagnostic] = []
        self._path = path
        self._switches = switches
        self._open: list[_Ifdef] = []

    def select(self, tokens: Iterable[Token]) -> Iterator[Token]:
        for token in tokens:
            if token.type == "CONDITIONAL":
                self._follow(token)
            elif self._taking:
                yield token
        for ifdef in self._open:
            self._add_error(ifdef.opening, "this #ifdef is never closed", "add an #endif")

    @property
    def _taking(self) -> bool:
        return not self._open or self._open[-1].taking

    def _follow(self, token: Token) -> None:
        written, *names = token.split()
        directive = written.lower()
        self.tested.update(dict.fromkeys(names))
        if directive in ("#ifdef", "#elif") and not names:
            self._add_error(token, f"{directive} needs a name", f"write it as {directive} NAME")
        if directive == "#ifdef":
            self._open.append(_Ifdef(token, decided=not self._taking))
        if not self._open:
            self._add_error(token, f"this {directive} has no #ifdef", "remove it, or add #ifdef NAME above")
        elif directive == "#endif":
            self._open.pop()
        else:
            self._enter_branch(token, directive, names)

    def _enter_branch(self, token: Token, directive: str, names: list[str]) -> None:
        ifdef = self._open[-1]
        if ifdef.had_else:
            self._add_error(token, f"this {directive} comes after #else", "#else is the last branch")
        ifdef.had_else = directive == "#else"
        ifdef.taking = not ifdef.decided and all(name in self._switches for name in names)
        ifdef.decided |= ifdef.taking

    def _add_error(self, token: Token, message: str, hint: str) -> None:
        self.errors.append(Diagnostic(message, locate(self._path, token), hint))
