"""How much room a value needs."""

CHARACTER_WIDTH = 4  # dialog units


def picture_characters(picture: str) -> int:
    """0 for what is no valid picture: a model may hold any text there."""
    from tplgen.notation.pictures import picture_width

    return picture_width(picture) if picture else 0
