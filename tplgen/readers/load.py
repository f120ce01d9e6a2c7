"""Loads a job's model files into one model."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.model.model import Model
from tplgen.readers.assembly import ExtensionOf, Part, assemble
from tplgen.readers.files import ModelFile, diagnostics_of, is_sql, reader_name
from tplgen.readers.references import check_application, check_references


def load_model(job: Job, inputs: Inputs, extension_of: ExtensionOf | None = None) -> Model:
    """Return the job's model, or raise all its errors at once.

    A file is parsed only if the cache has not seen its content.
    """
    loader = _Loader(job, inputs)
    return loader.load_or_raise(loader.files(whole=True), extension_of)


@contextmanager
def loading_ahead(job: Job, inputs: Inputs) -> Iterator[Callable[[ExtensionOf | None], Model]]:
    """Yield a function that does as `load_model`. Until it is called, other cores parse the models."""
    loader = _Loader(job, inputs)
    files = loader.files(whole=True)
    with inputs.parsing_ahead([file.cached_parse for file in files if file.reader != "sql"]):
        for file in files:
            file.start_reading(inputs)
        yield partial(loader.load_or_raise, files)


def lint_models(job: Job, inputs: Inputs, syntax_only: bool) -> Sequence[Diagnostic]:
    """Return the errors and warnings of the job's models.

    With `syntax_only`, each file is checked alone, and the names that it refers to need not exist.
    """
    jobs = [job._replace(models=(path,)) for path in job.models] if syntax_only else [job]
    found = []
    for each in jobs:
        loader = _Loader(each, inputs)
        loader.load(loader.files(whole=not syntax_only), check_names=not syntax_only)
        found += loader.found
    return found


class _Loader:
    def __init__(self, job: Job, inputs: Inputs) -> None:
        self.job = job
        self.inputs = inputs
        self.found: list[Diagnostic] = []
        self.unreadable = False

    def load_or_raise(self, files: Sequence[ModelFile], extension_of: ExtensionOf | None) -> Model:
        model = self.load(files, check_names=True, extension_of=extension_of)
        for diagnostic in self.found:
            if diagnostic.severity != "error":
                self.inputs.warn(diagnostic)
        if errors := [diagnostic for diagnostic in self.found if diagnostic.severity == "error"]:
            raise TplgenError(*errors)
        return model

    def load(
        self, files: Sequence[ModelFile], check_names: bool, extension_of: ExtensionOf | None = None
    ) -> Model:
        parts: list[Part] = []
        for done, file in enumerate(files):
            if file.reader != "sql":  # which shows its own progress
                self.inputs.progress("reading models", done, len(files))
            try:
                parts.append((file, file.part(self.inputs)))
            except TplgenError as failure:
                self._fail(failure, file.path)
            else:
                self.found += diagnostics_of(parts[-1][1])
        self.inputs.progress("reading models", len(files), len(files))
        model, errors = assemble(parts, extension_of)
        self.found += errors
        # What an unreadable file defines would seem to be missing everywhere.
        if check_names and not self.unreadable:
            self.found += check_references(model, parts)
            self._filter(model, parts)
        self._sort()
        return model

    def files(self, whole: bool) -> list[ModelFile]:
        """Return the job's files. All its SQL is one, in the place of the first."""
        files = []
        sql = [path for path in self.job.models if is_sql(path)]
        for path in self.job.models:
            try:
                if not is_sql(path):
                    files.append(ModelFile(path, self.inputs.read, reader_name(path)))
                elif path == sql[0]:
                    files += self._sql_files(sql, whole)
            except TplgenError as failure:
                self._fail(failure, path)
        return files

    def _sql_files(self, paths: Sequence[str], whole: bool) -> list[ModelFile]:
        scripts, dialect = paths, self.job.dialect
        if whole:
            from tplgen.readers.migrations.selection import select_scripts

            scripts, _, _, dialect = select_scripts(self.job, paths, self.inputs)
        from tplgen.readers.sql.incremental.saved import Scripts
        from tplgen.readers.sql_files import SqlFiles

        digests = {}
        for path in scripts:
            try:
                digests[path] = self.inputs.digest_of(path)
            except TplgenError as failure:
                self._fail(failure, path)
        scripts = [path for path in scripts if path in digests]
        found = Scripts(
            scripts, [digests[it] for it in scripts], self.inputs.read, dialect, whole, self.job.views
        )
        return [SqlFiles(found)] if scripts else []

    def _filter(self, model: Model, parts: Sequence[Part]) -> None:
        job = self.job
        is_valid = all(found.severity != "error" for found in self.found)
        if is_valid and parts and (job.include_tables or job.exclude_tables or job.exclude_columns):
            from tplgen.readers.filters import apply_filters

            self.found += apply_filters(job, model.tables)
            self.found += check_application(model, parts)

    def _fail(self, failure: TplgenError, path: str) -> None:
        self.unreadable = True
        self.found += [it._replace(location=it.location or Location(path)) for it in failure.diagnostics]

    def _sort(self) -> None:
        """Sort the diagnostics by file and line, and drop the repeats that YAML aliases cause."""
        order = {path: position for position, path in enumerate(self.job.models)}

        def position(diagnostic: Diagnostic) -> tuple[int, int, int]:
            path, line, column = diagnostic.location or Location("")
            return order.get(path, -1), line, column

        self.found = sorted(dict.fromkeys(self.found), key=position)
