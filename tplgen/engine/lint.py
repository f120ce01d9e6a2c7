"""Finding a job's errors without rendering it, for `tplgen lint` and the language server."""

import os
from collections.abc import Iterator, Sequence

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.loaded_job import language_errors
from tplgen.engine.deps.overlay import Overlay
from tplgen.engine.state.parse_cache import ParseCache
from tplgen.job import Job
from tplgen.language import LANGUAGES, load_language
from tplgen.readers.files import READERS

_MODEL_ENDINGS = {"clarion": tuple(READERS), "entirex": (".idl",), "xbase": (".prg",)}
_TEMPLATE_LANGUAGES = {".ch": "xbase"}  # Clarion and EntireX templates both end in .tpl


def lint_job(overlay: Overlay, parses: ParseCache, *, syntax_only: bool = False) -> list[Diagnostic]:
    """Return the errors and warnings of the overlay's job. The overlay then holds what was read."""
    inputs = RecordingInputs(overlay, parses)
    try:
        job = overlay.expanded_job()
        with language_errors(job.locate() or Location((job.templates + job.models)[0])):
            found = load_language(job.language).lint(job, inputs, syntax_only)
    except TplgenError as failure:
        return list(failure.diagnostics)
    return [*found, *inputs.warnings]


def listed_files(overlay: Overlay) -> set[str]:
    """Return the files that the job's `templates` and `models` match."""
    return {path for pattern in overlay.job.named_inputs() for path in overlay.matches(pattern)}


def standalone_jobs(
    files: Sequence[str], language: str | None, include_dirs: tuple[str, ...] = ()
) -> Iterator[Job]:
    """Yield one job for each language. A `.tpl` file takes the language of the models given with it."""
    languages = {file: language or _language_by_ending(file) for file in files}
    present = set(languages.values())
    default = "entirex" if "entirex" in present and "clarion" not in present else "clarion"
    for name in LANGUAGES:
        own = [file for file in files if (languages[file] or default) == name]
        models = tuple(file for file in own if file.lower().endswith(_MODEL_ENDINGS[name]))
        if own:
            templates = tuple(file for file in own if file not in models)
            yield Job("lint", name, templates, models, include_dirs=include_dirs)


def _language_by_ending(file: str) -> str | None:
    ending = os.path.splitext(file)[1].lower()
    of_models = (language for language, endings in _MODEL_ENDINGS.items() if ending in endings)
    return next(of_models, _TEMPLATE_LANGUAGES.get(ending))
