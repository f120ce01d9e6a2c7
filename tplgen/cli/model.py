"""`tplgen model`: shows what tplgen understood of a job's models, or of some files."""

import argparse
import json
import os
import re
import sys
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tplgen.cli.arguments import add_encoding_option, parser_for
from tplgen.cli.discovery import patterns_for
from tplgen.cli.project import open_workspace
from tplgen.config import SQL_DIALECTS, find_project, find_root
from tplgen.diagnostics import error
from tplgen.engine.console import Console, counted
from tplgen.engine.deps.host import RecordingInputs
from tplgen.engine.deps.loaded_job import language_errors
from tplgen.engine.fs import globs
from tplgen.engine.fs.disk import Disk
from tplgen.engine.one_off import one_off_inputs
from tplgen.engine.status import Status
from tplgen.engine.workspace import Workspace
from tplgen.job import Job
from tplgen.model.elements import Data
from tplgen.readers.files import is_sql
from tplgen.readers.load import load_model
from tplgen.readers.sql.summary import summarize
from tplgen.readers.yaml_writer import LOCATION, as_document, as_yaml

_WIDEST_COLUMN = 44


class _Understood(NamedTuple):
    """A model, and how it came from its files."""

    headline: str
    reading: Data  # the tools, the dialect, and the files that were read and passed over
    document: Data


def run(arguments: list[str]) -> int:
    parser = parser_for("model")
    parser.add_argument(
        "names",
        nargs="*",
        metavar="JOB|FILE",
        help="jobs, or files and folders (default: every job with a model)",
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one JSON object")
    form.add_argument("--yaml", action="store_true", help="print a model that tplgen can read")
    parser.add_argument("--dialect", choices=SQL_DIALECTS, help="of SQL files (default: guessed)")
    parser.add_argument("--views", action="store_true", help="read the views in SQL files too")
    add_encoding_option(parser)
    options = parser.parse_intermixed_args(arguments)

    models = _of_jobs(options) if _are_jobs(options.names) else {"": _of_files(options)}
    if len(models) > 1 and (options.json or options.yaml):
        raise error("these jobs have different models", hint=f"name one job of these: {'; '.join(models)}")
    blocks = []
    for jobs, model in models.items():
        if options.json:
            blocks.append(json.dumps({**model.reading, "model": model.document}, indent=2))
        elif options.yaml:
            blocks.append(as_yaml(model.document))
        else:
            blocks += _blocks(jobs, model)
    _print("\n\n".join(blocks), is_data=options.yaml)
    return Status.FINE


def _print(text: str, is_data: bool) -> None:
    if is_data:  # it goes to a file, which must not depend on the terminal's code page
        sys.stdout.flush()
        sys.stdout.buffer.write(f"{text}\n".encode())
        sys.stdout.buffer.flush()
    else:
        print(text, flush=True)


def _are_jobs(names: Sequence[str]) -> bool:
    """Return whether the names are jobs'. A job wins over a folder of its name, which `./name` reaches."""
    if not names:
        return True
    if not find_root() or any(globs.has_wildcard(name) or "/" in name for name in names):
        return False
    if all(map(os.path.isfile, names)):
        return False
    jobs = find_project().jobs
    return any(name in jobs for name in names) or not any(
        "." in name or os.path.exists(name) for name in names
    )


def _of_jobs(options: argparse.Namespace) -> dict[str, _Understood]:
    """Return each distinct model, by the names of the jobs that have it."""
    if options.dialect or options.views or options.encoding != "utf-8":
        raise error("--dialect, --views and --encoding are for files", hint="a job has keys of those names")
    with open_workspace() as workspace:
        jobs = workspace.project.select(options.names)
        with_model = [job for job in jobs if job.language == "clarion" and job.models]
        if not with_model or (options.names and with_model != jobs):
            job = next((job for job in jobs if job not in with_model), None)
            message = f"job {job.name} has no model of tables" if job else "there are no jobs"
            raise error(message, job and job.locate(), "only a Clarion job's `models` make one")
        distinct: list[tuple[_Understood, list[str]]] = []
        for job in with_model:
            model = _of_job(job, workspace)
            if names := next((names for other, names in distinct if other == model), None):
                names.append(job.name)
            else:
                distinct.append((model, [job.name]))
    return {", ".join(names): model for model, names in distinct}


def _of_job(job: Job, workspace: Workspace) -> _Understood:
    job = job._replace(templates=())
    overlay = workspace.overlay(job, {})
    wanted = tuple(pattern for pattern in job.models if not pattern.startswith("!"))
    without_exclusions = workspace.overlay(job._replace(models=wanted), {})
    with language_errors(job.locate()):
        matched = [path for pattern in wanted for path in without_exclusions.matches(pattern)]
        inputs = RecordingInputs(overlay, workspace.parses)
        return _understand(overlay.expanded_job(), inputs, workspace.console, matched)


def _of_files(options: argparse.Namespace) -> _Understood:
    disk = Disk(os.getcwd(), has_local_folder=False)
    paths = (disk.relative(os.path.abspath(name.replace("\\", "/"))) for name in options.names)
    patterns = tuple(pattern for path in paths for pattern in patterns_for(disk, path))
    job = Job(
        "model", models=patterns, dialect=options.dialect, views=options.views, encoding=options.encoding
    )
    return _understand(*one_off_inputs(job), Console(), ())


def _understand(job: Job, inputs: RecordingInputs, console: Console, matched: Sequence[str]) -> _Understood:
    """Load an expanded job's model. `matched` also has the files that its `!patterns` leave out."""
    try:
        document = as_document(load_model(job, inputs))
    finally:
        console.show(inputs.warnings, most=None)
    summary = summarize(job, inputs)
    models = set(job.models)
    skipped = {path: "a !pattern leaves it out" for path in matched if path not in models}
    files = [path for path in job.models if not is_sql(path)]
    phrases = [counted(len(files), "file")] if files else []
    if summary:
        files += summary.selection.scripts
        skipped |= summary.selection.skipped | dict.fromkeys(summary.programs, "it is a program, not SQL")
        phrases.append(summary.headline())
    reading = {
        "tools": summary.tools if summary else [],
        "dialect": summary and summary.dialect,
        "files": files,
        "skipped": [{"path": path, "reason": reason} for path, reason in sorted(skipped.items())],
    }
    return _Understood(" and ".join(phrases), reading, document)


def _blocks(jobs: str, model: _Understood) -> Iterator[str]:
    """Yield the paragraphs of the readable form."""
    document = model.document
    counts = (counted(len(document[f"{noun}s"]), noun) for noun in ("table", "relation"))
    yield f"{f'job {jobs}: ' if jobs else ''}{' and '.join(counts)} from {model.headline}"
    relations: dict[str, list[Data]] = {}
    for relation in document["relations"]:
        relations.setdefault(relation["many"].upper(), []).append(relation)
    for table in document["tables"]:
        rows = [_table_row(table), *_field_rows(table, "  "), *map(_key_row, table.get("keys", ()))]
        rows += [
            (f"  index {it['name']}", f"({', '.join(it['parts'])})", _unique(it), it[LOCATION])
            for it in table.get("indexes", ())
        ]
        yield _aligned([*rows, *map(_relation_row, relations.get(table["name"].upper(), ()))])
    modules = [document.get("program", {}), *document.get("modules", ())]
    if procedures := [it for module in modules for it in module.get("procedures", ())]:
        yield _aligned(
            [(f"procedure {it['name']}", it.get("template", ""), "", it[LOCATION]) for it in procedures]
        )
    if skipped := model.reading["skipped"]:
        yield "\n".join(["passed over", *(f"  {it['path']}: {it['reason']}" for it in skipped)])


_Row = tuple[str, str, str, str]
"""A name, a type or a list of columns, remarks, and a location."""


def _aligned(rows: Sequence[_Row]) -> str:
    cells = [[re.sub(r"[\n\t]", " ", cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in cells)


def _table_row(table: Data) -> _Row:
    noun = (
        "view"
        if table.get("view") or table.get("is_view")
        else table.get("usage", "FILE").lower().replace("file", "table")
    )
    alias = f"alias of {table['alias_of']}" if "alias_of" in table else ""
    return f"{noun} {table['name']}", table.get("external_name", ""), alias, table[LOCATION]


def _field_rows(holder: Data, indent: str) -> Iterator[_Row]:
    numbered = {key["fields"][-1] for key in holder.get("keys", ()) if key.get("auto") and key.get("fields")}
    for field in holder.get("fields", ()):
        remarks = [
            "null" if field.get("nullable") else "",
            "numbered" if field["name"] in numbered else "",
            "computed" if field.get("computed") else "",
            f"default {field['default']}" if field.get("default") else "",
            f"one of {' | '.join(field['choices'])}" if field.get("choices") else "",
        ]
        yield indent + field["name"], _type_of(field), ", ".join(filter(None, remarks)), field[LOCATION]
        yield from _field_rows(field, f"{indent}  ")


def _type_of(field: Data) -> str:
    if "type" not in field:
        return f"like {field['derived_from']}"
    sizes = ",".join(str(field[key]) for key in ("size", "places", "argument") if field.get(key))
    return str(field.get("sql_type") or field["type"] + (f"({sizes})" if sizes else ""))


def _unique(key: Data) -> str:
    """Return what a key or an index promises, and for which rows."""
    promise = (
        "primary" if key.get("primary") else "unique" * bool(key.get("unique") or key.get("unique_where"))
    )
    return f"{promise} where {key['where']}".strip() if key.get("where") else promise


def _key_row(key: Data) -> _Row:
    return (
        f"  {key.get('kind', 'KEY').lower()} {key['name']}",
        f"({', '.join(key.get('fields', ()))})",
        _unique(key),
        key[LOCATION],
    )


def _relation_row(relation: Data) -> _Row:
    one, many = (", ".join(pair[side] for pair in relation.get("link", ())) for side in (0, 1))
    actions = [
        f", {event.replace('_', ' ')} {relation[event].lower()}"
        for event in ("on_delete", "on_update")
        if relation.get(event)
    ]
    name = f"  relation {relation.get('name', '')}"
    return name, f"({many})", f"to {relation['one']} ({one}){''.join(actions)}", relation[LOCATION]
