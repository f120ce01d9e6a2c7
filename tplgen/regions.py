"""The words of the comments around an editable region of an output."""

BEGIN = "tplgen:begin"
END = "tplgen:end"


def markers(name: str) -> tuple[str, str]:
    """The words for the comment lines before and after a region, whose name is unique in its file."""
    label = "_".join(name.split())
    return f"{BEGIN} {label}", f"{END} {label}"
