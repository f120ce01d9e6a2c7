"""Converts the finished catalog to a model document. It changes nothing in the catalog."""

from collections.abc import Iterator

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning
from tplgen.readers.document import Node
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.forms import form_of
from tplgen.readers.sql.catalog.objects import Check, Column, ColumnType, Expression, ForeignKey, Key, Table
from tplgen.readers.sql.dialects import Dialect
from tplgen.readers.sql.gaps import gap_warnings, gaps_of, names_of
from tplgen.readers.sql.statements.views import final_result
from tplgen.readers.sql.syntax.names import Identifier, quote, stored

_TRUTH = {"TRUE": ("1", "'1'", "B'1'", "'T'", "'TRUE'"), "FALSE": ("0", "'0'", "B'0'", "'F'", "'FALSE'")}
_ACTIONS = {"CASCADE": "CASCADE", "RESTRICT": "RESTRICT", "NO ACTION": "RESTRICT", "SET NULL": "CLEAR"}
_MAX_DIMENSIONS = 4


def as_document(catalog: Catalog, start: Location, warnings: list[Diagnostic]) -> Node:
    """Return the model. Each node is located at the statement that last set it."""
    tables = list(catalog.tables.values())
    converted = [convert(table, catalog, warnings) for table in tables]
    nodes = [node for node, _ in converted if node]
    if not nodes and catalog.whole:
        warnings.append(
            warning("these scripts leave no table", start, "a table needs a CREATE TABLE statement")
        )
    gaps = (
        gaps_of(it, catalog, is_in_model=bool(node)) for it, (node, _) in zip(tables, converted, strict=True)
    )
    warnings += gap_warnings(list(filter(None, gaps)), names_of(tables))
    return Node(start, tables=nodes, relations=[node for _, relations in converted for node in relations])


def convert(table: Table, catalog: Catalog, warnings: list[Diagnostic]) -> tuple[Node | None, list[Node]]:
    """Return a table's node, if it belongs in the model, and those of its foreign keys."""
    columns, diagnostic = _modelled_columns(table, catalog)
    if diagnostic and catalog.whole:
        warnings.append(diagnostic)
    if columns is None:
        return None, []
    name = _model_name(table, catalog)
    return table_node(table, name, columns, catalog), list(relation_nodes(table, name, catalog, warnings))


def _modelled_columns(table: Table, catalog: Catalog) -> tuple[list[Column] | None, Diagnostic | None]:
    """Return the columns of a table or view, or None if it does not belong in the model."""
    columns, diagnostic = table.columns, table.diagnostic
    if table.kind == "view" and catalog.views:
        columns, _, diagnostic = final_result(table, catalog)
    return columns if table.kind == "table" or (table.kind == "view" and columns) else None, diagnostic


def _model_name(table: Table, catalog: Catalog) -> str:
    """Return a table's name in the model. It includes the schema only if two tables share a name.

    A view never changes the name of a table, so turning `views` on renames nothing.
    """
    name, others = table.name, catalog.namesakes(table)
    if table.kind == "table":
        return str(name) if any(it.kind == "table" for it in others) else name.name.text
    is_shared = any(_modelled_columns(it, catalog)[0] is not None for it in others)
    return f"{name.schema or 'public'}.{name.name}" if is_shared else name.name.text


def table_node(table: Table, name: str, columns: list[Column], catalog: Catalog) -> Node:
    dialect = catalog.dialect
    checks = [it for it in table.constraints if isinstance(it, Check)]
    node = Node(
        table.name.at, name=name, fields=[_cached_field(column, checks, catalog) for column in columns]
    )
    _describe(node, table.description)
    _put_stored_name(node, table.name.name, dialect)
    if table.name.schema:
        node["external_name"], node["schema"] = str(table.name), stored(table.name.schema, dialect)
    node.put("dialect", "" if dialect.name == "standard" else dialect.name)
    node.put("is_view", table.kind == "view")
    for check in checks:
        condition = _text(check.condition, dialect)
        node.add("checks", Node(check.at, name=stored(check.name, dialect), condition=condition))
        node["checks"][-1].put("gives_choices", _gives_choices(check, catalog))
    unnumbered = [column for column in columns if column.is_numbered]
    for key in sorted(table.keys, key=lambda key: not key.primary):
        if key.expressions:
            node.add("indexes", _expression_index(key, dialect))
            continue
        node.add("keys", _key(key, dialect))
        if key.columns[-1] in unnumbered:
            unnumbered.remove(key.columns[-1])
            node["keys"][-1]["auto"] = True
    # In the model only a key can number a field, and an ORDER is one that the database need not have.
    for column in unnumbered:
        node.add(
            "keys",
            Node(column.at, name=f"{column.name}_seq", fields=[column.name.text], kind="ORDER", auto=True),
        )
    return node


def _describe(node: Node, comment: str) -> None:
    first, _, rest = comment.strip().partition("\n")
    node.put("description", first.strip())
    node.put("long_description", rest.strip())
    if comment != "\n".join(filter(None, (first.strip(), rest.strip()))):
        node["sql_comment"] = comment


def _put_stored_name(node: Node, name: Identifier, dialect: Dialect) -> None:
    if (text := stored(name, dialect)) != node["name"]:
        node["stored_name"] = text


def _text(expression: Expression, dialect: Dialect) -> str:
    """Return an expression as it was written, but with the present names of its columns."""
    return "".join(
        part if isinstance(part, str)
        else part.written if part.name.key == part.column.name.key
        else quote(stored(part.column.name, dialect), dialect)
        for part in expression.parts
    )  # fmt: skip


def _cached_field(column: Column, checks: list[Check], catalog: Catalog) -> Node:
    """Return `_field`, copied from a column that differs only in name, if nothing else has a say in it."""
    name = column.name
    is_checked = checks and any(column in check.columns for check in checks)
    if (
        is_checked
        or column.type.declared
        or column.computed
        or column.sources
        or stored(name, catalog.dialect) != name.text
    ):
        return _field(column, checks, catalog)
    form = form_of(column)
    if (known := catalog.fields_by_form.get(form)) is None:
        known = catalog.fields_by_form[form] = _field(column, checks, catalog)
    node = Node(column.at)
    node.update(known)
    node["name"] = name.text
    return node


def _field(column: Column, checks: list[Check], catalog: Catalog) -> Node:
    sort = _without_false_boolean(catalog.resolve(column.type), column, catalog.dialect)
    node = Node(column.at, name=column.name.text, type=sort.clarion)
    _put_stored_name(node, column.name, catalog.dialect)
    node.put("kind", sort.kind)
    node.put("size", sort.size)
    node.put("places", sort.places)
    node.put("dimensions", [0] * min(sort.rank, _MAX_DIMENSIONS))
    node.put("nullable", catalog.is_nullable(column))
    node.put("sql_type", column.type.sql)
    node.put("choices", list(sort.choices))
    if column.type.declared:
        _put_named_type(node, column, catalog)
    default = column.default.value or (
        "" if column.is_selected or column.type.rank else node.get("domain_default", "")
    )
    node.put("default", _truth(default) if sort.clarion == "BOOL" else default)
    if column.default.value and column.default.written != node["default"]:
        node["sql_default"] = column.default.written
    node.put("sequence", "" if column.type.serial else column.default.sequence)
    node.put("identity", column.identity)
    node.put("identity_options", " ".join(column.identity_options.split()))
    if column.computed:
        node["computed"] = _text(column.computed, catalog.dialect)
        node.put("virtual", column.virtual)
    node.put("on_update", column.on_update)
    node.put("collation", column.collation)
    for check in checks:
        if check.columns == [column] and _gives_choices(check, catalog):
            if "choices" in node and node["choices"] != list(check.choices):
                node.setdefault("enum_choices", node["choices"])
            node["choices"] = list(check.choices)
    _describe(node, column.description)
    return node


def _gives_choices(check: Check, catalog: Catalog) -> bool:
    return bool(check.choices) and catalog.resolve(check.columns[0].type).clarion in ("STRING", "MEMO")


def _without_false_boolean(sort: ColumnType, column: Column, dialect: Dialect) -> ColumnType:
    """Return a small integer for a TINYINT(1) that evidently holds more than 0 and 1."""
    if sort.clarion != "BOOL" or not (dialect.name == "mysql" or sort.sql.startswith("TINYINT")):
        return sort
    number = column.default.value.strip("'")
    if column.is_numbered or (number.lstrip("-").isdecimal() and number.lstrip("0") not in ("", "1")):
        return sort._replace(clarion="BYTE" if "UNSIGNED" in sort.sql else "SHORT")
    return sort


def _put_named_type(node: Node, column: Column, catalog: Catalog) -> None:
    declarations = list(catalog.declarations(column.type))
    own, innermost = declarations[0], declarations[-1]
    brackets = "[]" * column.type.rank
    if column.type.sql.upper() != own.name.name.text.upper() + brackets:  # it was renamed
        node["sql_type"] = own.name.name.text + brackets
    node["type_name"] = stored(own.name.name, catalog.dialect)
    node.put("type_schema", stored(own.name.schema, catalog.dialect))
    if own.base.sql:
        base = innermost.base.sql.rstrip("[]") or innermost.name.name.text
        node["base_type"] = base + "[]" * sum(it.base.rank for it in declarations)
    conditions = [check.condition for it in declarations for check in it.checks]
    node.put("domain_check", " AND ".join(f"({it})" if conditions[1:] else it for it in conditions))
    node.put("domain_not_null", any(it.not_null for it in declarations))
    node.put("domain_default", next((it.default.value for it in declarations if it.default.value), ""))
    for named in reversed(declarations):
        listed = [check.choices for check in named.checks if check.choices]
        if named.is_enum or listed:
            node["enum"] = named.name.name.text
            node.put("choices", list(listed[-1] if listed else named.base.choices))


def _truth(default: str) -> str:
    return next((word for word, spellings in _TRUTH.items() if default.upper() in spellings), default)


def _key(key: Key, dialect: Dialect) -> Node:
    fields = [f"-{column.name}" if column in key.descending else column.name.text for column in key.columns]
    node = Node(key.at, name=key.name.text, fields=fields, case_sensitive=True)
    _put_stored_name(node, key.name, dialect)
    node.put("primary", key.primary)
    node.put("unique", key.unique and not key.where)  # only some of the rows differ
    node.put("is_index", key.is_index)
    node.put("method", key.method)
    node.put("include", [column.name.text for column in key.include])
    node.put("nulls_not_distinct", key.nulls_not_distinct)
    if key.where:
        node["where"] = _text(key.where, dialect)
        node.put("unique_where", key.unique)
    if any(column in key.options for column in key.columns):
        node["field_options"] = [key.options.get(column, "") for column in key.columns]
    return node


def _expression_index(key: Key, dialect: Dialect) -> Node:
    node = Node(key.at, name=stored(key.name, dialect), parts=[_text(it, dialect) for it in key.expressions])
    node.put("unique", key.unique)
    node.put("method", key.method)
    node.put("where", key.where and _text(key.where, dialect))
    return node


def relation_nodes(table: Table, name: str, catalog: Catalog, warnings: list[Diagnostic]) -> Iterator[Node]:
    for key in table.foreign_keys:
        target = catalog.target_of(key)
        if target is None or target.kind != "table" or not (link := _link(key, target, catalog, warnings)):
            continue
        node = Node(key.at, one=_model_name(target, catalog), many=name, link=link, name=key.name.text)
        _put_stored_name(node, key.name, catalog.dialect)
        node.put("on_delete", _ACTIONS.get(key.on_delete))
        node.put("on_update", _ACTIONS.get(key.on_update))
        node.put("sql_on_delete", key.on_delete)
        node.put("sql_on_update", key.on_update)
        node.put("deferrable", key.deferrable)
        yield node


def _link(key: ForeignKey, target: Table, catalog: Catalog, warnings: list[Diagnostic]) -> list[list[str]]:
    """Return the pairs of columns. SQLite accepts a foreign key that fits nothing, so it is no error."""
    try:
        columns = [target.column(name, key.at) for name in key.target_columns]
        if not columns and target.primary_key:
            columns = target.primary_key.columns
        if len(columns) != len(key.columns):
            message = f"this foreign key has {len(key.columns)} columns, and refers to {len(columns)}"
            raise error(message, key.at, f"name as many columns of {target.name.name}")
    except TplgenError as failure:
        if catalog.dialect.name != "sqlite" and not (catalog.is_incomplete or target.is_uncertain):
            raise
        warnings += [
            warning(f"{it.message}, so this foreign key is left out", it.location, it.hint)
            for it in failure.diagnostics
        ]
        return []
    return [[one.name.text, many.name.text] for one, many in zip(columns, key.columns, strict=True)]
