"""How much room a value needs."""

from tplgen.diagnostics import TplgenError

CHARACTER_WIDTH = 4  # dialog units


def picture_characters(picture: str) -> int:
    """0 for what is no valid picture: a model may hold any text there."""
    from tplgen.clarion.functions.pictures import picture_width

    try:
        return picture_width(picture) if picture else 0
    except TplgenError:
        return 0
