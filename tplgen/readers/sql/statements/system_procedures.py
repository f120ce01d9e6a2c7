"""The system procedures by which SQL Server renames and describes things."""

from collections.abc import Sequence

from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.dialects import SQLSERVER
from tplgen.readers.sql.statements.alter_table import rename_constraint
from tplgen.readers.sql.statements.comments import describe_column
from tplgen.readers.sql.statements.drop_table import rename_table
from tplgen.readers.sql.statements.references import table_named
from tplgen.readers.sql.syntax.lexer import Token
from tplgen.readers.sql.syntax.names import NO_NAME, Name, identifier
from tplgen.readers.sql.syntax.tokens import Tokens

_RENAME_PARAMETERS = ("objname", "newname", "objtype")
_LEVEL_PARAMETERS = tuple(f"level{level}{part}" for level in range(3) for part in ("type", "name"))


def execute(tokens: Tokens, catalog: Catalog) -> None:
    if tokens.peek(1).keyword == "=":  # a variable for its status
        tokens.until(["="])
        tokens.next()
    procedure = tokens.qualified().name.text.lower()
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
        catalog.warn_not_applied("a call that takes variables is not applied", tokens.statement.at, hint)
        return {}
    return {parameter: token.text for parameter, token in arguments.items()}


def _rename(tokens: Tokens, catalog: Catalog) -> None:
    arguments = _arguments(tokens, _RENAME_PARAMETERS)
    if not {"objname", "newname"} <= arguments.keys():
        raise tokens.unexpected("the old and the new name")
    if not (texts := _texts(arguments, tokens, catalog)):
        return
    at = tokens.statement.locate(arguments["objname"].start)
    written = tokens.statement._replace(text=_bracketed(texts["objname"]), at=at)
    *_, outer, middle, last = [NO_NAME, NO_NAME, *Tokens.of(written, SQLSERVER).path("a name")]
    new, sort = identifier(texts["newname"], SQLSERVER), texts.get("objtype", "").upper()
    owner = Name(outer, middle, at)
    holder = table_named(owner, tokens, catalog) if sort == "COLUMN" else catalog.find(owner)
    if sort in ("", "OBJECT") and (table := catalog.find(Name(middle, last, at))):
        rename_table(table, Name(NO_NAME, new, at), catalog)
    elif holder and holder.kind == "table" and (sort == "COLUMN" or (not sort and holder.find(last))):
        catalog.rename_columns(holder, {holder.column(last, at): new}, at)
    elif sort in ("", "USERDATATYPE") and (named := catalog.find_type(Name(middle, last, at))):
        catalog.change_type(named, name=named.name._replace(name=new))
    else:
        for table in [holder] if holder else catalog.tables_with_constraint(last):
            rename_constraint(table, last, new, catalog)


def _bracketed(path: str) -> str:
    """Inside the string, a name with blanks needs no brackets."""
    return path if "[" in path or '"' in path else ".".join(f"[{part}]" for part in path.split("."))


def _describe(tokens: Tokens, catalog: Catalog, first_parameters: Sequence[str]) -> None:
    arguments = _arguments(tokens, (*first_parameters, *_LEVEL_PARAMETERS))
    name, owner, member = (
        arguments[key].text.upper() if key in arguments else ""
        for key in ("name", "level1type", "level2type")
    )
    if name != "MS_DESCRIPTION" or owner not in ("TABLE", "VIEW") or member not in ("", "COLUMN"):
        return
    if not (texts := _texts(arguments, tokens, catalog)):
        return
    at = tokens.statement.at
    schema, table_name, column = (
        identifier(texts.get(f"level{n}name", ""), catalog.dialect) for n in range(3)
    )
    table = table_named(Name(schema, table_name, at), tokens, catalog)
    if table and member:
        describe_column(table, column, texts.get("value", ""), at, catalog)
    elif table:
        catalog.change(table, description=texts.get("value", ""))
