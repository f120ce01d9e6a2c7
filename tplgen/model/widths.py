"""Estimates the width of a value on screen."""

CHARACTER_WIDTH = 4  # dialog units


def picture_characters(picture: str) -> int:
    """Return a picture's width in characters, or 0 if the text is not a valid picture."""
    from tplgen.notation.pictures import picture_width

    return picture_width(picture) if picture else 0
