"""The marker comments around an editable region of an output."""

from tplgen.text import digest

BEGIN = "tplgen:begin"
END = "tplgen:end"


def markers(name: str, default_body: str) -> tuple[str, str]:
    """The words for the comment lines before and after a region. A name is unique in its file.

    The end marker carries a checksum of the generated body, so that the file alone tells whether a
    person has typed there.
    """
    label = "_".join(name.split())
    return f"{BEGIN} {label}", f"{END} {label} {checksum(default_body)}"


def checksum(body: str) -> str:
    """Blind to white space and to the kind of quote, which formatters change."""
    return digest("".join(body.split()).replace("'", '"'))[:8]
