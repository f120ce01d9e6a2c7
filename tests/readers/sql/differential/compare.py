"""Runs one sequence on a database and on the reader, and reports how their catalogs differ."""

import random
import re
from collections import Counter

from tests.readers.sql.differential.databases import column_fact, key_fact, relation_fact
from tests.readers.sql.differential.generators import GENERATORS
from tplgen.diagnostics import TplgenError, headline
from tplgen.model.dictionary import DATA_TYPES
from tplgen.readers.sql import read_schema
from tplgen.text import Source

STATEMENTS = 12  # that the database accepts, in each sequence
EXPECTED_WARNINGS = {
    "postgres": "on an expression|leave no table",
    "mysql": "leave no table",
    "sqlite": "on an expression|leave no table|foreign keys? (to it )?(is|are) left out|the type of",
}


def sequence(database, seed):
    """Run a random sequence on the database, and return the statements that it accepted."""
    generator = GENERATORS[database.dialect](database, random.Random(seed))
    database.reset()
    assert all(map(database.accepts, generator.SETUP))
    accepted = []
    for _ in range(STATEMENTS * 10):
        statement = generator.statement(is_early=len(accepted) < 2)
        if database.accepts(statement):
            accepted.append(statement)
            generator.answers.clear()
        if len(accepted) == STATEMENTS:
            break
    return [*generator.SETUP, *accepted]


def facts(document, dialect):
    """Yield what the model says, in the database's terms.

    Names that a database does not keep are left out: MySQL's of primary keys, and SQLite's of constraints.
    """
    tables = {table["name"]: table for table in document["tables"]}

    def stored(node):
        return node.get("stored_name", node["name"])

    def table_name(table):
        return f"{table.get('schema', 'public')}.{stored(table)}" if dialect == "postgres" else stored(table)

    def columns(table, names):
        fields = {field["name"]: stored(field) for field in table["fields"]}
        return ["-" * name.startswith("-") + fields[name.lstrip("-")] for name in names]

    for table in document["tables"]:
        keys = table.get("keys", ())
        numbered = [key["fields"][-1].lstrip("-") for key in keys if key.get("auto")]
        for position, field in enumerate(table["fields"], 1):
            kind = field.get("kind", DATA_TYPES[field["type"]].kind) + "[]" * ("dimensions" in field)
            kind = "binary" if (dialect, kind) == ("sqlite", "other") else kind  # the affinity of no type
            nullable = field.get("nullable") or table.get(
                "is_view"
            )  # a database calls all of a view's nullable
            flags = field["name"] in numbered, "computed" in field, field.get("choices", ())
            yield column_fact(table_name(table), position, stored(field), kind, nullable, *flags)
        for key in (key for key in keys if "kind" not in key):
            is_constraint = dialect == "sqlite" and not key.get("is_index")
            name = "" if is_constraint or (dialect == "mysql" and key.get("primary")) else stored(key)
            # MariaDB keeps a long unique key as a hash, which has no direction.
            is_unsigned = is_constraint or (dialect == "mysql" and (key.get("unique") or key.get("primary")))
            names = [name.lstrip("-") for name in key["fields"]] if is_unsigned else key["fields"]
            yield key_fact(
                table_name(table), name, columns(table, names), key.get("primary"), key.get("unique")
            )
    for relation in document["relations"]:
        one, many = tables[relation["one"]], tables[relation["many"]]
        targets, own = zip(*relation["link"], strict=True)
        name = "" if dialect == "sqlite" else stored(relation)
        ends = columns(many, own), table_name(one), columns(one, targets)
        yield relation_fact(table_name(many), name, *ends, relation.get("sql_on_delete"))


def differences(database, statements):
    """Return how the reader's model differs from the database, in which the statements have just run."""
    warnings, dialect = [], database.dialect
    try:
        document = read_schema([Source("s.sql", ";\n".join(statements) + ";")], dialect, warnings, views=True)
    except TplgenError as failure:
        return [str(failure)]
    theirs, ours = Counter(database.catalog()), Counter(facts(document, dialect))
    return [
        *(f"only in the database: {fact}" for fact in sorted(theirs - ours)),
        *(f"only in the model:    {fact}" for fact in sorted(ours - theirs)),
        *(headline(it) for it in warnings if not re.search(EXPECTED_WARNINGS[dialect], it.message)),
    ]


def report(database, statements):
    """Return the differences, after the fewest of the statements that still show one."""

    def run(shorter):
        database.reset()
        return all(map(database.accepts, shorter)) and differences(database, shorter)

    for position in reversed(range(len(statements))):
        shorter = statements[:position] + statements[position + 1 :]
        if shorter and run(shorter):
            statements = shorter
    return "\n".join([*(f"{statement};" for statement in statements), *(run(statements) or ())])


def failures(database, seeds):
    """Yield a report for each seed whose sequence shows a difference."""
    for seed in seeds:
        statements = sequence(database, seed)
        if not differences(database, statements):
            continue
        # A statement that MariaDB refuses may still change a table, so the accepted ones run again alone.
        database.reset()
        if not all(map(database.accepts, statements)) or differences(database, statements):
            yield f"-- seed {seed}\n{report(database, statements)}"
