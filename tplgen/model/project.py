"""What an application's project settings say about the program that it builds."""

import re
from typing import NamedTuple


class Project(NamedTuple):
    extension: str  # EXE, DLL or LIB
    target: str
    namespace: str
    debug: bool
    runtime: str  # DLL, LIB or OWNDLL
    is_32_bit: bool


def parse_project(text: str, application: str) -> Project:
    def setting(pattern: str) -> str:
        found = re.search(rf"^[ \t]*{pattern}", text, re.IGNORECASE | re.MULTILINE)
        return found[1] if found else ""

    target = setting(r'#link[ \t]+"?([^"\n]*[^"\s])')
    extension = (setting(r"#system[ \t]+\w+[ \t]+(\w+)") or target.rpartition(".")[2] or "EXE").upper()
    return Project(
        extension=extension,
        target=target or f"{application}.{extension}",
        namespace=setting(r"--[ \t]*NAMESPACE[ \t]+(\S+)"),
        debug=setting(r"#pragma[ \t]+debug\(vid=>(\w+)").lower() not in ("", "off"),
        runtime=setting(r"#model[ \t]+\w+[ \t]+(\w+)").upper() or "DLL",
        is_32_bit=setting(r"#system[ \t]+(\w+)").lower() not in ("win", "dos"),
    )
