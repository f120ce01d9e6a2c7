"""The markers around an editable region: a part of a generated file where the user's code is kept."""

BEGIN = "tplgen:begin"
END = "tplgen:end"


def markers(name: str) -> tuple[str, str]:
    """Return the text of the comments before and after a region. `name` must be unique in its file."""
    label = "_".join(name.split())
    return f"{BEGIN} {label}", f"{END} {label}"
