"""The flags that templates switch, and what they do to names."""

import re
from collections.abc import Callable

_NOT_IN_C = re.compile(r"\W")
_NOT_IN_PLI = re.compile(r"[^\w#$@]")
_SEPARATOR = re.compile(r"[\W_]")


def _for_c(name: str) -> str:
    return _NOT_IN_C.sub("_", name)


def _for_pli(name: str) -> str:
    return _NOT_IN_PLI.sub("_", name)


def _for_cobol(name: str) -> str:
    return _without_leading_digit(_SEPARATOR.sub("-", name))


def _for_dcom(name: str) -> str:
    return _without_leading_digit(_for_c(name).lstrip("_"))


def _pascal_cased(name: str) -> str:
    return "".join(word.capitalize() for word in _SEPARATOR.split(name))


def _camel_cased(name: str) -> str:
    pascal = _pascal_cased(name)
    return pascal[:1].lower() + pascal[1:]


def _without_leading_digit(name: str) -> str:
    return f"P{name}" if name[:1].isdigit() else name


_SPECIFIC_SANITIZERS: dict[str, Callable[[str], str]] = {
    "SanitizeCamelCased": _camel_cased,
    "SanitizeCobol": _for_cobol,
    "SanitizeDCOMWrapper": _for_dcom,
    "SanitizePascalCased": _pascal_cased,
    "SanitizePLI": _for_pli,
}


class Flags:
    def __init__(self) -> None:
        self.on = ["LowerCase", "Sanitize"]  # in the order of switching on

    def switch(self, flag: str, state: bool | None) -> None:
        """Switch a flag on or off. A `state` of None toggles it."""
        was_on = flag in self.on
        if was_on:
            self.on.remove(flag)
        if state or (state is None and not was_on):
            self.on.append(flag)

    def sanitized(self, name: str) -> str:
        """Return a valid identifier, by the language flag that was last switched on, else by %Sanitize."""
        for flag in reversed(self.on):
            if flag in _SPECIFIC_SANITIZERS:
                return _SPECIFIC_SANITIZERS[flag](name)
        return _for_c(name) if "Sanitize" in self.on else name

    def program_name(self, name: str) -> str:
        name = self.sanitized(name)
        return name.upper() if "UpperCasePgm" in self.on else name

    def parameter_name(self, name: str) -> str:
        name = self.sanitized(name)
        if "UpperCase" in self.on:
            return name.upper()
        return name.lower() if "LowerCase" in self.on else name
