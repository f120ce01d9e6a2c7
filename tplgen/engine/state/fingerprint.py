"""The fingerprint that identifies an output's content: `[kept:]EXACT[~TIDIED]`.

EXACT is the content's digest, with CRLF read as LF. TIDIED is present if white-space fixers would change the
file, and is the digest of their result. `kept:` marks an output with editable regions, whose bodies do not
count. The lock stores fingerprints, so these rules are part of its format.
"""

from tplgen.diagnostics import TplgenError
from tplgen.text import decode, digest

EDITABLE = "kept:"
UNREADABLE = "unreadable"
ONCE = "once"
"""In place of a fingerprint, for an output that was written once and is now the user's."""


def fingerprint(content: bytes, editable: bool = False, encoding: str = "utf-8") -> str:
    if editable:
        return _of_skeleton(content, encoding)
    content = content.replace(b"\r\n", b"\n")
    tidied = _tidied(content)
    return digest(content) if tidied == content else f"{digest(content)}~{digest(tidied)}"


def fingerprints_match(recorded: str, actual: str) -> bool:
    """Return whether a file is what was recorded, perhaps after white-space fixers."""
    _, has_tidied_form, tidied = recorded.rpartition("~")
    return recorded == actual or bool(has_tidied_form and tidied == actual.rpartition("~")[2])


def line_ends(content: bytes) -> str:
    """Return `lf`, `crlf`, `mixed`, or "" for a file with no line end."""
    lines, crlf = content.count(b"\n"), content.count(b"\r\n")
    if not crlf:
        return "lf" if lines else ""
    return "crlf" if crlf == lines else "mixed"


def _tidied(content: bytes) -> bytes:
    if b" \n" in content or b"\t\n" in content:
        content = b"\n".join(line.rstrip(b" \t") for line in content.split(b"\n"))
    content = content.rstrip(b" \t\n")
    return content + b"\n" if content else b""


def _of_skeleton(content: bytes, encoding: str) -> str:
    from tplgen.engine.state.regions import parse_regions

    try:
        skeleton = parse_regions(decode(content, "", encoding), "").skeleton()
    except TplgenError:
        return f"{EDITABLE}damaged"
    # Formatters put blank lines around a body, and indent its markers, to suit what it holds.
    lines = (line.strip() if "tplgen:" in line else line.rstrip() for line in skeleton.split("\n"))
    tidied = "\n".join(filter(None, lines))
    return f"{EDITABLE}{digest(skeleton)}~{digest(tidied)}"
