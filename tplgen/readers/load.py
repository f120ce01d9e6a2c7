"""From a job's model files to its model."""

from collections.abc import Sequence
from contextlib import AbstractContextManager

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.model.model import Model
from tplgen.readers.assembly import Assembly, ExtensionOf, Part
from tplgen.readers.files import ModelFile, SqlFiles, diagnostics_of, reader_name
from tplgen.readers.references import check_references


def load_model(job: Job, inputs: Inputs, extension_of: ExtensionOf | None = None) -> Model:
    """Raises one error with every mistake. A file is parsed only if its content is new to the cache."""
    loader = _Loader(job, inputs)
    model = loader.load(check_names=True, extension_of=extension_of)
    for diagnostic in loader.found:
        if diagnostic.severity != "error":
            inputs.warn(diagnostic)
    if errors := [diagnostic for diagnostic in loader.found if diagnostic.severity == "error"]:
        raise TplgenError(*errors)
    return model


def parsing_models_ahead(job: Job, inputs: Inputs) -> AbstractContextManager[None]:
    """Lets other cores start on the files, while the block reads the templates and calls `load_model`."""
    return inputs.parsing_ahead([file.cached_parse for file in _Loader(job, inputs).files(whole=True)])


def lint_models(job: Job, inputs: Inputs, syntax_only: bool) -> Sequence[Diagnostic]:
    """With `syntax_only`, each file is taken on its own, and what it names need not exist."""
    jobs = [job._replace(models=(path,)) for path in job.models] if syntax_only else [job]
    found = []
    for each in jobs:
        loader = _Loader(each, inputs)
        loader.load(check_names=not syntax_only)
        found += loader.found
    return found


class _Loader:
    def __init__(self, job: Job, inputs: Inputs) -> None:
        self.job = job
        self.inputs = inputs
        self.found: list[Diagnostic] = []
        self.unreadable = False

    def load(self, check_names: bool, extension_of: ExtensionOf | None = None) -> Model:
        parts: list[Part] = []
        for file in self.files(whole=check_names):
            try:
                parts.append((file, file.part(self.inputs)))
            except TplgenError as fault:
                self._fail(fault, file.source.path)
            else:
                self.found += diagnostics_of(parts[-1][1])
        assembly = Assembly(parts, extension_of)
        self.found += assembly.mistakes
        # What an unreadable file defines would seem to be missing everywhere.
        if check_names and not self.unreadable:
            self.found += check_references(assembly.model, parts)
        self._sort()
        return assembly.model

    def files(self, whole: bool) -> list[ModelFile]:
        files = []
        for path in self.job.models:
            try:
                reader = reader_name(path)
                files.append(ModelFile(self.inputs.read(path), reader))
            except TplgenError as fault:
                self._fail(fault, path)
        sql = [file for file in files if file.reader == "sql"]
        if sql:
            files[files.index(sql[0])] = SqlFiles([file.source for file in sql], self.job.dialect, whole)
        return [file for file in files if file.reader != "sql" or isinstance(file, SqlFiles)]

    def _fail(self, fault: TplgenError, path: str) -> None:
        self.unreadable = True
        self.found += [it._replace(location=it.location or Location(path)) for it in fault.diagnostics]

    def _sort(self) -> None:
        """By file and line. A mistake in an anchor is met at each alias, but told once."""
        order = {path: position for position, path in enumerate(self.job.models)}

        def position(diagnostic: Diagnostic) -> tuple[int, int, int]:
            path, line, column = diagnostic.location or Location("")
            return order.get(path, -1), line, column

        self.found = sorted(dict.fromkeys(self.found), key=position)
