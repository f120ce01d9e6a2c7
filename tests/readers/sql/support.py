"""A schema read from text, in a few words a table."""

from tests.languages.clarion.symbols.support import MemoryInputs
from tplgen.diagnostics import headline
from tplgen.job import Job
from tplgen.readers.migrations.selection import select_scripts
from tplgen.readers.sql import read_schema
from tplgen.text import Source


class Read:
    def __init__(self, scripts, dialect=None, views=False):
        """`scripts` is a text, or a dict of path to text."""
        files = scripts if isinstance(scripts, dict) else {"s.sql": scripts}
        warnings = []
        scripts = select_scripts(Job("test", dialect=dialect), list(files), MemoryInputs(files)).scripts
        document = read_schema(
            [Source(path, files[path]) for path in scripts], dialect, warnings, views=views
        )
        self.tables = {table["name"]: table for table in document["tables"]}
        self.relations = [_relation(relation) for relation in document["relations"]]
        self.warnings = [headline(warning) for warning in warnings]

    @property
    def columns(self):
        """For each table its columns, with `?` after those that may be null."""
        return {
            name: " ".join(field["name"] + "?" * field.get("nullable", False) for field in table["fields"])
            for name, table in self.tables.items()
        }

    def field(self, path):
        table, _, name = path.rpartition(".")
        return next(field for field in self.tables[table]["fields"] if field["name"] == name)

    def keys(self, table):
        return [
            " ".join(
                [f"{key['name']}({','.join(key['fields'])})", *filter(key.get, ("primary", "unique", "auto"))]
            )
            for key in self.tables[table].get("keys", ())
        ]


def _relation(relation):
    targets, own = (",".join(names) for names in zip(*relation["link"], strict=True))
    actions = [f"{event} {relation[event]}" for event in ("on_delete", "on_update") if event in relation]
    return " ".join([f"{relation['many']}({own}) -> {relation['one']}({targets})", *actions])
