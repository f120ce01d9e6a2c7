"""The types of a dictionary: tables, their fields and keys, and the relations between them."""

from collections.abc import Sequence
from functools import cached_property
from itertools import chain, repeat
from typing import Annotated, ClassVar, Literal, NamedTuple

from tplgen.model.elements import Element

Action = Literal[
    "", "RESTRICT", "CASCADE", "CLEAR", "RESTRICT_SERVER", "CASCADE_SERVER", "CLEAR_SERVER"
]  # fmt: skip
SqlAction = Literal["", "CASCADE", "RESTRICT", "NO ACTION", "SET NULL", "SET DEFAULT"]
Kind = Literal[
    "", "integer", "decimal", "float", "boolean", "text", "binary", "date", "time", "datetime", "uuid",
    "json", "group", "other",
]  # fmt: skip
TriggerEvent = Literal[
    "BEFORE_INSERT", "AFTER_INSERT", "BEFORE_UPDATE", "AFTER_UPDATE", "BEFORE_DELETE", "AFTER_DELETE",
    "BEFORE_FETCH", "AFTER_FETCH", "BEFORE_CREATE", "AFTER_CREATE",
]  # fmt: skip


class DataType(NamedTuple):
    kind: Kind
    bytes: int = 0  # of a type whose size is fixed


DATA_TYPES = {
    "BYTE": DataType("integer", 1),
    "SHORT": DataType("integer", 2),
    "USHORT": DataType("integer", 2),
    "LONG": DataType("integer", 4),
    "ULONG": DataType("integer", 4),
    "SIGNED": DataType("integer", 4),
    "UNSIGNED": DataType("integer", 4),
    "BOOL": DataType("boolean", 4),
    "SREAL": DataType("float", 4),
    "REAL": DataType("float", 8),
    "BFLOAT4": DataType("float", 4),
    "BFLOAT8": DataType("float", 8),
    "DECIMAL": DataType("decimal"),
    "PDECIMAL": DataType("decimal"),
    "STRING": DataType("text"),
    "CSTRING": DataType("text"),
    "PSTRING": DataType("text"),
    "ASTRING": DataType("text"),
    "BSTRING": DataType("text"),
    "USTRING": DataType("text"),
    "MEMO": DataType("text"),
    "BLOB": DataType("binary"),
    "DATE": DataType("date", 4),
    "TIME": DataType("time", 4),
    "DATETIME": DataType("datetime", 8),
    "GROUP": DataType("group"),
    "QUEUE": DataType("group"),
    "CLASS": DataType("group"),
    "ANY": DataType("other"),
    "VARIANT": DataType("other"),
    "LIKE": DataType("other"),
    "EQUATE": DataType("other"),
    "TYPE": DataType("other"),  # one that the program declares, named by `argument`
}
STRUCTURES = frozenset(("GROUP", "QUEUE", "CLASS"))


class Documented(Element):
    description: Annotated[str, "One line about it."] = ""
    long_description: Annotated[str, "More about it."] = ""
    user_options: Annotated[str, "Options for templates, as `NAME(value),FLAG`."] = ""
    quick_options: Annotated[str, "Options for wizards, such as `NOPOPULATE`."] = ""
    tool_options: Annotated[str, "Options that other tools left."] = ""


class Dictionary(Documented):
    noun = "dictionary"

    name: Annotated[str, "The dictionary's file name in Clarion."] = ""
    version: Annotated[str, "Its version."] = ""
    created: Annotated[str, "When it was made, as `2024-12-31 23:59:00`."] = ""
    modified: Annotated[str, "When it was last changed."] = ""


class Field(Documented):
    """A column of a table, or a variable."""

    noun = "field"

    name: Annotated[str, "Its name, without the table's prefix."]
    type: Annotated[str, "A Clarion type: `LONG`, `STRING`, `DECIMAL(9,2)`, `&WINDOW`."] = ""
    size: Annotated[int, "Characters, or the digits of a decimal."] = 0
    places: Annotated[int, "Digits after the decimal point."] = 0
    argument: Annotated[str, "What else stands in the type's brackets: a picture, a value, a base type."] = ""
    dimensions: Annotated[Sequence[int], "The bounds of an array; 0 stands for no bound."] = ()
    nullable: Annotated[bool, "It may hold NULL."] = False
    sql_type: Annotated[str, "Its type as SQL spells it."] = ""
    kind: Annotated[Kind, "The sort of value, where `type` does not tell."] = ""
    default: Annotated[str, "Its default, as an SQL expression."] = ""
    stored_name: Annotated[str, "Its name as the database stores it, where that differs."] = ""
    sql_default: Annotated[str, "Its default as it was written, where `default` differs."] = ""
    sql_comment: Annotated[str, "Its SQL comment, where that is not just its descriptions."] = ""
    computed: Annotated[str, "The SQL expression that computes it."] = ""
    virtual: Annotated[bool, "It is computed when it is read, and not stored."] = False
    identity: Annotated[Literal["", "ALWAYS", "BY DEFAULT"], "When an identity column is numbered."] = ""
    identity_options: Annotated[str, "What stands in the brackets after `IDENTITY`."] = ""
    sequence: Annotated[str, "The sequence that its default draws from."] = ""
    on_update: Annotated[str, "The value that MySQL gives it when its row changes."] = ""
    collation: Annotated[str, "Its collation."] = ""
    type_name: Annotated[str, "The stored name of its type, if the schema defines that."] = ""
    type_schema: Annotated[str, "The schema of that type."] = ""
    base_type: Annotated[str, "The SQL type under its domain or alias type."] = ""
    domain_check: Annotated[str, "The condition of its domain."] = ""
    domain_not_null: Annotated[bool, "Its domain forbids NULL."] = False
    domain_default: Annotated[str, "The default of its domain."] = ""
    initial: Annotated[str, "Its initial value, as a Clarion expression."] = ""
    enum: Annotated[str, "The name of the enumeration that `choices` lists."] = ""
    enum_choices: Annotated[Sequence[str], "All its values, where `choices` has only some."] = ()
    choices: Annotated[Sequence[str], "The values that it may hold, as people see them."] = ()
    values: Annotated[Sequence[str], "What is stored for each choice, if that differs."] = ()
    validation: Annotated[
        Literal["", "NOCHECKS", "NONZERO", "INRANGE", "BOOLEAN", "INFILE", "INLIST"],
        "The check on input. `choices`, `lookup`, `low` and `high` imply theirs.",
    ] = ""
    low: Annotated[str, "The least valid value."] = ""
    high: Annotated[str, "The greatest valid value."] = ""
    lookup: Annotated[str, "The table that must hold the value."] = ""
    true_value: Annotated[str, "What is stored for true."] = ""
    false_value: Annotated[str, "What is stored for false."] = ""
    derived_from: Annotated[
        str, "Another field, as `Table.Field` or `PRE:Field`. With no `type`, it supplies what is left out."
    ] = ""
    freeze: Annotated[bool, "Clarion does not refresh it from that field."] = False
    fields: Annotated["Sequence[Field]", "The members of a `GROUP`, `QUEUE` or `CLASS`."] = ()
    prefix: Annotated[str, "The prefix of those members."] = ""
    over: Annotated[str, "The field whose memory it shares."] = ""
    external_name: Annotated[str, "Its name in the database; a leading `!` marks a variable."] = ""
    binary: Annotated[bool, "A `MEMO` or `BLOB` holds bytes."] = False
    attributes: Annotated[Sequence[str], "Further attributes of the declaration, such as `THREAD`."] = ()
    picture: Annotated[str, "How it is shown, such as `@n9.2`."] = ""
    prompt: Annotated[str, "Its caption on a form."] = ""
    header: Annotated[str, "Its heading in a list or report."] = ""
    message: Annotated[str, "Its text in the status bar."] = ""
    tooltip: Annotated[str, "Its tool tip."] = ""
    help: Annotated[str, "Its help topic."] = ""
    justify: Annotated[Literal["", "LEFT", "RIGHT", "CENTER", "DECIMAL"], "Its alignment."] = ""
    indent: Annotated[int, "The offset of that alignment."] = 0
    case: Annotated[Literal["", "UPPER", "CAPS"], "How typed letters are recased."] = ""
    typing_mode: Annotated[Literal["", "INS", "OVR"], "Whether typing inserts or overwrites."] = ""
    immediate: Annotated[bool, "Each keystroke is an event."] = False
    password: Annotated[bool, "Typing is hidden."] = False
    read_only: Annotated[bool, "It cannot be typed in."] = False
    screen_controls: Annotated[Sequence[str], "Its controls on a window."] = ()
    report_controls: Annotated[Sequence[str], "Its controls on a report."] = ()
    ident: Annotated[int, "Clarion's number for it."] = 0
    scope: Annotated[int, "Clarion's note of where a variable came from."] = 0
    guid: Annotated[str, "Clarion's identifier for a variable."] = ""

    label: str = ""  # with its prefix
    level: int = 0  # the number of structures around it
    table: "Table | None" = None

    @property
    def check(self) -> str:
        """The field's validation, as given or as implied by `choices`, `lookup`, `low` or `high`."""
        if self.validation or self.choices:
            return self.validation or "INLIST"
        return "INFILE" if self.lookup else "INRANGE" if self.low or self.high else ""


Field.nested = {"fields": Field}


def flatten(
    fields: Sequence[Field], prefix: str, table: "Table | None" = None, level: int = 0
) -> list[Field]:
    """Label the fields and list them as they are declared: a structure, its members, then its END."""
    qualifier = f"{prefix}:" if prefix else ""
    declared = []
    for field in fields:
        field.label = qualifier + field.name if field.name else ""
        field.level = level
        field.table = table
        declared.append(field)
        if field.type in STRUCTURES:
            declared += flatten(field.fields, field.prefix or prefix, table, level + 1)
            declared.append(Field.adopt({"name": "", "type": "END", "level": level, "table": table}, field))
    return declared


def by_name(fields: Sequence[Field]) -> dict[str, Field]:
    """Index fields by label and by plain name, in upper case. A label wins, then the first of a name."""
    named = [field for field in reversed(fields) if field.name]
    return {field.name.upper(): field for field in named} | {field.label.upper(): field for field in named}


class Component(NamedTuple):
    field: Field
    descending: bool
    options: str = ""


class Key(Documented):
    noun = "key"
    required = ("name",)

    name: Annotated[str, "Its name, without the table's prefix."]
    fields: Annotated[Sequence[str], "Its fields in order; a leading `-` means descending."] = ()
    primary: Annotated[bool, "It is the table's primary key, and so unique."] = False
    unique: Annotated[bool, "No two rows have the same value."] = False
    auto: Annotated[bool, "Its last field is numbered automatically."] = False
    exclude_nulls: Annotated[bool, "Rows with a blank value are left out."] = False
    case_sensitive: Annotated[bool, "Letter case counts."] = False
    kind: Annotated[
        Literal["KEY", "INDEX", "DYNAMIC", "ORDER"], "How it is kept; an `ORDER` is only a way to sort."
    ] = "KEY"
    stored_name: Annotated[str, "Its name as the database stores it, where that differs."] = ""
    is_index: Annotated[bool, "In SQL it is an index, and no constraint."] = False
    method: Annotated[str, "Its index method, such as `gin` or `FULLTEXT`."] = ""
    where: Annotated[str, "The SQL condition of a partial index."] = ""
    unique_where: Annotated[bool, "It is unique among the rows that meet that condition."] = False
    nulls_not_distinct: Annotated[bool, "Two NULLs count as the same value."] = False
    include: Annotated[Sequence[str], "Further fields that the index holds."] = ()
    field_options: Annotated[Sequence[str], "The SQL after each of its fields, such as `NULLS LAST`."] = ()
    external_name: Annotated[str, "Its name in the database; a leading `!` marks a variable."] = ""
    ident: Annotated[int, "Clarion's number for it."] = 0

    @property
    def table(self) -> "Table":
        assert isinstance(self.container, Table)
        return self.container

    @property
    def label(self) -> str:
        return f"{self.table.prefix}:{self.name}" if self.table.prefix else self.name

    @cached_property
    def components(self) -> list[Component]:
        known = self.table.fields_by_name
        return [
            Component(known[name.upper()], False, options)
            if name.upper() in known
            else Component(known[name[1:].upper()], True, options)
            for name, options in zip(self.fields, chain(self.field_options, repeat("")), strict=False)
        ]


class Check(Element):
    noun = "check"
    required = ("condition",)

    name: Annotated[str, "The name of the constraint."] = ""
    condition: Annotated[str, "The SQL condition that each row must meet."]
    gives_choices: Annotated[bool, "It only lists the `choices` of a field."] = False


class Index(Element):
    """An index on expressions. One on fields is a key."""

    noun = "index"
    required = ("name", "parts")

    name: Annotated[str, "Its name."]
    parts: Annotated[Sequence[str], "The SQL of each expression or column."]
    unique: Annotated[bool, "No two rows have the same value."] = False
    method: Annotated[str, "Its index method, such as `gin`."] = ""
    where: Annotated[str, "The SQL condition of a partial index."] = ""


class Trigger(Element):
    noun = "trigger"
    required = ("event",)
    nested: ClassVar = {"data": Field}

    event: Annotated[TriggerEvent, "When it runs."]
    source: Annotated[str, "Its code."] = ""
    long_description: Annotated[str, "More about it."] = ""
    data: Annotated[Sequence[Field], "Its variables."] = ()

    @cached_property
    def variables(self) -> list[Field]:
        return flatten(self.data, "")


class ViewJoin(Element):
    noun = "join"
    required = ("table",)

    table: Annotated[str, "The joined table."]
    to: Annotated[str, "The table that it is joined to; by default the view's own."] = ""
    on: Annotated[str, "The arguments of `JOIN`; by default they come from the tables' relation."] = ""
    fields: Annotated[Sequence[str], "The fields taken from it."] = ()


class View(Element):
    noun = "view"
    required = ("table",)
    nested: ClassVar = {"joins": ViewJoin}

    table: Annotated[str, "The table that the view starts from."]
    fields: Annotated[Sequence[str], "The fields taken from it."] = ()
    filter: Annotated[str, "The condition that rows must meet."] = ""
    joins: Annotated[Sequence[ViewJoin], "The other tables."] = ()


class Table(Documented):
    noun = "table"
    required = ("name",)
    nested: ClassVar = {
        "fields": Field,
        "keys": Key,
        "checks": Check,
        "indexes": Index,
        "triggers": Trigger,
        "trigger_data": Field,
        "view": View,
    }

    name: Annotated[str, "Its name."]
    prefix: Annotated[str, "Put before the names of its fields and keys, as in `CUS:Id`."] = ""
    fields: Annotated[Sequence[Field], "Its columns."] = ()
    keys: Annotated[Sequence[Key], "Its keys and indexes."] = ()
    checks: Annotated[Sequence[Check], "Its SQL check constraints."] = ()
    indexes: Annotated[Sequence[Index], "Its SQL indexes on expressions."] = ()
    stored_name: Annotated[str, "Its name as the database stores it, where that differs."] = ""
    sql_comment: Annotated[str, "Its SQL comment, where that is not just its descriptions."] = ""
    schema: Annotated[str, "Its SQL schema, unless that is the default one."] = ""
    dialect: Annotated[
        Literal["", "postgres", "mysql", "sqlite", "sqlserver"],
        "The dialect of its SQL types and expressions.",
    ] = ""
    is_view: Annotated[bool, "It is an SQL view, whose columns are its `fields`."] = False
    alias_of: Annotated[str, "Makes it a second name for that table, with the same fields and keys."] = ""
    view: Annotated[View | None, "Makes it a view of other tables."] = None
    usage: Annotated[
        Literal["FILE", "GLOBAL", "POOL"], "`GLOBAL` holds variables, and `POOL` fields to derive from."
    ] = "FILE"
    last: Annotated[bool, "Its global variables are declared after all others."] = False
    driver: Annotated[str, "Its file driver, such as `TOPSPEED`."] = ""
    driver_options: Annotated[str, "The driver's options; a leading `!` marks a variable."] = ""
    external_name: Annotated[str, "Its file, or name in the database; a leading `!` marks a variable."] = ""
    owner: Annotated[str, "Its password or connection string; a leading `!` marks a variable."] = ""
    create: Annotated[bool, "The program may create it."] = False
    reclaim: Annotated[bool, "The space of deleted rows is used again."] = False
    encrypt: Annotated[bool, "It is encrypted."] = False
    oem: Annotated[bool, "Its text is in the OEM code page."] = False
    threaded: Annotated[bool, "Each thread has its own record."] = False
    bindable: Annotated[bool, "Its fields can be used in run-time expressions."] = False
    external: Annotated[bool, "Another library defines it."] = False
    external_module: Annotated[str, "The module that does."] = ""
    code_page: Annotated[int, "The code page of its text."] = 0
    locale: Annotated[int, "The locale of its text."] = 0
    triggers: Annotated[Sequence[Trigger], "Code that runs when rows change."] = ()
    trigger_data: Annotated[Sequence[Field], "Variables that all its triggers share."] = ()
    ident: Annotated[int, "Clarion's number for it."] = 0
    modified: Annotated[str, "When it was last changed, as `2024-12-31 23:59:00`."] = ""

    @cached_property
    def columns(self) -> list[Field]:
        return flatten(self.fields, self.prefix, self)

    @cached_property
    def fields_by_name(self) -> dict[str, Field]:
        return by_name(self.columns)

    @cached_property
    def trigger_variables(self) -> list[Field]:
        return flatten(self.trigger_data, "")

    @property
    def primary_key(self) -> Key | None:
        return next((key for key in self.keys if key.primary), None)

    def key(self, name: str) -> Key | None:
        wanted = name.upper()
        return next((key for key in self.keys if wanted in (key.name.upper(), key.label.upper())), None)


Links = Sequence[tuple[str, str]]
"""Pairs of field names. YAML may give them as a mapping."""


class Relation(Documented):
    noun = "relation"
    required = ("one", "many")

    one: Annotated[str, "The table that is referred to."]
    many: Annotated[str, "The table that refers to it."]
    link: Annotated[Links, "Each field of `one`, with the field of `many` that refers to it."] = ()
    back_link: Annotated[Links | None, "The same from `many` to `one`, where it is not `link` reversed."] = (
        None
    )
    one_key: Annotated[str | None, "The key of `one`; by default one that starts with its linked fields."] = (
        None
    )
    many_key: Annotated[str | None, "The same for `many`. An empty name means no key."] = None
    on_delete: Annotated[Action, "What deleting a row of `one` does to its rows in `many`."] = ""
    on_update: Annotated[Action, "What changing its linked fields does to them."] = ""
    name: Annotated[str, "The name of the constraint."] = ""
    stored_name: Annotated[str, "That name as the database stores it, where that differs."] = ""
    sql_on_delete: Annotated[SqlAction, "`on_delete` as SQL spells it."] = ""
    sql_on_update: Annotated[SqlAction, "`on_update` as SQL spells it."] = ""
    deferrable: Annotated[
        Literal["", "IMMEDIATE", "DEFERRED"], "When a deferrable constraint is checked at first."
    ] = ""

    def title(self) -> str:
        return f"relation of {self.one} to {self.many}"
