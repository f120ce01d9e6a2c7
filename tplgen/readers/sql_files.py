"""A job's SQL as one model file, since a later script may alter what an earlier one created."""

from functools import partial

from tplgen.language import Inputs, Json
from tplgen.model.elements import Data
from tplgen.readers.document import Node
from tplgen.readers.files import ModelFile
from tplgen.readers.sql import read_schema
from tplgen.readers.sql.incremental.saved import Saved, SavedScript, Scripts
from tplgen.text import Source

_STEPS_SAVED_IN_ONE_APPLIED = 100


class SqlFiles(ModelFile):
    def __init__(self, scripts: Scripts) -> None:
        super().__init__(scripts.paths[0], lambda path: Source(path, ""), "sql")
        self._scripts = scripts
        self._name = f"sql {scripts.dialect} {scripts.whole} {scripts.views} {scripts.paths[0]}"

    def _read_document(self) -> Node:
        paths, _, read, dialect, whole, views = self._scripts
        return read_schema(list(map(read, paths)), dialect, self.warnings, whole=whole, views=views)

    def start_reading(self, inputs: Inputs) -> None:
        paths, _, read, *_ = self._scripts
        sizes = (len(read(path).text) for path in paths)
        inputs.update_ahead(self._name, partial(self._update, inputs), sizes)

    def part(self, inputs: Inputs) -> Data:
        data = inputs.updated(self._name, partial(self._update, inputs))
        if data is None:
            return self.parse()
        saved = Saved._make(data)
        for script in map(SavedScript._make, saved.scripts):
            if not script.is_ascii:
                inputs.read(script.path)  # for its warnings
        return saved.part()

    def _update(self, inputs: Inputs, data: Json) -> tuple[Json, bool]:
        saved = Saved._make(data) if data else Saved()
        if saved.is_up_to_date(self._scripts):
            return data, False
        from tplgen.readers.sql.incremental.update import update

        result = update(saved, self._scripts, inputs)
        # Saving a large replay takes longer than applying a few statements again in the next run.
        if result is None or result.unsaved_steps * _STEPS_SAVED_IN_ONE_APPLIED < len(result.steps):
            return result, False
        return result._replace(unsaved_steps=0), True
