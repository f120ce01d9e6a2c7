"""Mistakes in the input, as the parts that do not know where they are raise them."""

from tplgen.diagnostics import Call


class MistakeError(Exception):
    """Whoever reads the line gives it a location: that of the text `near`, if the line has it."""

    def __init__(
        self, message: str, hint: str, *, near: str = "", skip: int = 0, calls: tuple[Call, ...] = ()
    ) -> None:
        super().__init__(message)
        self.message = message
        self.hint = hint
        self.near = near
        self.skip = skip  # how many times `near` comes earlier in the line
        self.calls = calls


class FatalError(MistakeError):
    """A limit is reached, and there is no point in reading on."""
