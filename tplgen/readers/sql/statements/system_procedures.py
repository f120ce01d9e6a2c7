"""The system procedures by which SQL Server renames and describes things."""

from collections.abc import Sequence

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.dialects import SQLSERVER
from tplgen.readers.sql.statements.alter_table import rename_constraint
from tplgen.readers.sql.statements.tables import rename_table
from tplgen.readers.sql.syntax.lexer import Token
from tplgen.readers.sql.syntax.tokens import Name, Tokens

_RENAME_PARAMETERS = ("objname", "newname", "objtype")
_LEVEL_PARAMETERS = tuple(f"level{level}{part}" for level in range(3) for part in ("type", "name"))


def execute(tokens: Tokens, catalog: Catalog) -> None:
    procedure = tokens.qualified().name.lower()
    if procedure == "sp_rename":
        _rename(tokens, catalog)
    else:
        _describe(tokens, catalog, ("name",) if "drop" in procedure else ("name", "value"))


def _arguments(tokens: Tokens, parameters: Sequence[str]) -> dict[str, Token]:
    arguments = {}
    for parameter, item in zip(parameters, tokens.items(), strict=False):
        if item.peek(1).keyword == "=":
            parameter = item.next().text.lstrip("@").lower()
            item.next()
        if not item.sees("NULL", "DEFAULT"):
            arguments[parameter] = item.peek()
    return arguments


def _texts(arguments: dict[str, Token], tokens: Tokens, catalog: Catalog) -> dict[str, str]:
    """Return the arguments' texts, or warn and return nothing if one of them is a variable."""
    if any(token.keyword.startswith("@") for token in arguments.values()):
        hint = "write its arguments as strings"
        catalog.warn("a call that takes variables is not applied", tokens.statement.at, hint)
        return {}
    return {parameter: token.text for parameter, token in arguments.items()}


def _rename(tokens: Tokens, catalog: Catalog) -> None:
    arguments = _arguments(tokens, _RENAME_PARAMETERS)
    if not {"objname", "newname"} <= arguments.keys():
        raise tokens.unexpected("the old and the new name")
    if not (texts := _texts(arguments, tokens, catalog)):
        return
    at = tokens.statement.locate(arguments["objname"].start)
    path = Tokens.of(tokens.statement._replace(text=_bracketed(texts["objname"]), at=at), SQLSERVER).path(
        "a name"
    )
    *_, outer, middle, last = ["", "", *path]
    new, sort = texts["newname"], texts.get("objtype", "").upper()
    holder = (
        catalog.table(Name(outer, middle, at)) if sort == "COLUMN" else catalog.find(Name(outer, middle, at))
    )
    if sort in ("", "OBJECT") and (table := catalog.find(Name(middle, last, at))):
        rename_table(table, Name("", new, at), catalog)
    elif holder and not holder.hidden and (sort == "COLUMN" or (not sort and holder.find(last))):
        catalog.rename_column(holder, holder.column(last, at), new, at)
    else:
        for table in [holder] if holder else catalog.tables:
            rename_constraint(table, last, new)


def _bracketed(path: str) -> str:
    """Inside the string, a name with blanks needs no brackets."""
    return path if "[" in path or '"' in path else ".".join(f"[{part}]" for part in path.split("."))


def _describe(tokens: Tokens, catalog: Catalog, first_parameters: Sequence[str]) -> None:
    arguments = _arguments(tokens, (*first_parameters, *_LEVEL_PARAMETERS))
    name, owner, member = (
        arguments[key].text.upper() if key in arguments else ""
        for key in ("name", "level1type", "level2type")
    )
    if name != "MS_DESCRIPTION" or owner != "TABLE" or member not in ("", "COLUMN"):
        return
    if not (texts := _texts(arguments, tokens, catalog)):
        return
    at = tokens.statement.at
    table = catalog.table(Name(texts.get("level0name", ""), texts.get("level1name", ""), at))
    if not table.hidden:
        described = table.column(texts.get("level2name", ""), at) if member else table
        described.description = texts.get("value", "")
