"""From SQL to a kit, beside a sqlglot and Jinja2 script and beside other generators."""

import ast
import json
import os
import shutil
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import schema
from benchmarks.timing import (
    BIN,
    ROUNDS,
    SCALE_ROUNDS,
    TPLGEN,
    Sample,
    Samples,
    measure,
    measure_edit,
    median_seconds,
    show,
    watch_latencies,
)
from benchmarks.workload import Workload

SCRIPT = "sqlglot and Jinja2 script"
KITS = Path(__file__).parents[1] / "templates"


def loop(scratch: Path) -> None:
    folder, dump = (
        Workload(scratch / "folder", schema.migrations(1000)),
        Workload(scratch / "dump", schema.dump(1000)),
    )
    measure(TPLGEN, dump.root)
    samples: Samples = defaultdict(list)
    for _ in range(ROUNDS):
        _run_both(folder, samples)
        samples["one table edited in a single dump"].append(
            measure_edit(partial(schema.edit_dump, dump), dump.root)
        )
    samples["watch, from save to output"] = watch_latencies(
        partial(schema.add_migration, folder), folder.root
    )
    _check_same_fields(folder)
    show(
        "1,000 migrations to kit:pydantic; as a share of the script", samples, median_seconds(samples[SCRIPT])
    )


def scale(scratch: Path) -> None:
    small, large = (Workload(scratch / str(tables), schema.migrations(tables)) for tables in (1000, 10_000))
    samples: Samples = defaultdict(list)
    for _ in range(SCALE_ROUNDS):
        _run_both(large, samples)
        samples["from nothing, 1,000 tables"].append(_from_nothing(small))
    show(
        "10,000 migrations to kit:pydantic; as a share of the script",
        samples,
        median_seconds(samples[SCRIPT]),
    )


def kits(scratch: Path) -> None:
    names = sorted(path.stem for path in KITS.glob("*.tpl") if not path.stem.startswith("idl-"))
    workloads = {
        tables: Workload(scratch / str(tables), schema.migrations(tables)) for tables in (1000, 3000)
    }
    samples: Samples = defaultdict(list)
    for _ in range(SCALE_ROUNDS):
        for name in names:
            for tables, workload in workloads.items():
                (workload.root / "tplgen.toml").write_text(schema.configuration(name))
                samples[f"kit:{name}, {tables:,} tables"].append(_from_nothing(workload))
    unit = median_seconds(samples["kit:pydantic, 1,000 tables"])
    show("Each kit from nothing; as a multiple of kit:pydantic on 1,000 tables", samples, unit)


def generators(scratch: Path) -> None:
    """Time the other generators that are installed. Preparing their input is not counted."""
    workload = Workload(scratch, schema.migrations(1000))
    samples: Samples = defaultdict(list)
    samples["tplgen, kit:pydantic"] = [_from_nothing(workload) for _ in range(SCALE_ROUNDS)]
    for name, commands in (("datamodel-codegen", _datamodel_codegen), ("sqlacodegen", _sqlacodegen)):
        if not (BIN / name).exists():
            print(f"{name} is not installed")
            continue
        for label, arguments in commands(workload):
            samples[label] = [measure([str(BIN / name), *arguments], scratch) for _ in range(SCALE_ROUNDS)]
    show(
        "1,000 tables from nothing; as a multiple of tplgen",
        samples,
        median_seconds(samples["tplgen, kit:pydantic"]),
    )


def real_folder(source: Path, scratch: Path) -> None:
    """Time a copy of a real migration folder, with the configuration that `tplgen init` writes for it."""
    shutil.copytree(source, scratch / source.name)
    subprocess.run([TPLGEN[0], "init", "--from", source.name], cwd=scratch, check=True, capture_output=True)
    last = max((scratch / source.name).rglob("*.sql"), key=lambda path: ("down" not in path.name, path))
    samples: Samples = defaultdict(list)
    for number in range(ROUNDS):
        shutil.rmtree(scratch / ".tplgen", ignore_errors=True)
        samples["with no cache"].append(measure(TPLGEN, scratch))
        samples["nothing to do"].append(measure(TPLGEN, scratch))
        text = last.read_text()
        at = text.upper().find("\nCREATE ") + 1 or text.upper().find("\nALTER ") + 1
        last.write_text(f"{text[:at]}CREATE TABLE added_{number} (id int PRIMARY KEY);\n{text[at:]}")
        samples["one table added to the last migration"].append(measure(TPLGEN, scratch))
    show(f"{source}; as a share of the first row", samples, median_seconds(samples["with no cache"]))


def _run_both(workload: Workload, samples: Samples) -> None:
    samples[SCRIPT].append(_run_script(workload))
    samples["from nothing"].append(_from_nothing(workload))
    samples["nothing to do"].append(measure(TPLGEN, workload.root))
    samples["one migration added"].append(
        measure_edit(partial(schema.add_migration, workload), workload.root)
    )


def _run_script(workload: Workload) -> Sample:
    workload.forget("script")
    return measure(
        [sys.executable, str(Path(__file__).parent / "rivals/with_sqlglot.py"), "db"], workload.root
    )


def _from_nothing(workload: Workload) -> Sample:
    workload.forget("tplgen")
    return measure(TPLGEN, workload.root)


def _check_same_fields(workload: Workload) -> None:
    _run_script(workload)
    if _fields(workload, "script") != _fields(workload, "tplgen"):
        raise SystemExit("tplgen and the script wrote different classes or fields")


def _fields(workload: Workload, tool: str) -> dict[str, list[str]]:
    """Return the names of the fields of each class that a tool wrote."""
    nodes = (node for text in workload.outputs(tool).values() for node in ast.parse(text).body)
    return {
        node.name: [ast.unparse(field.target) for field in node.body if isinstance(field, ast.AnnAssign)]
        for node in nodes
        if isinstance(node, ast.ClassDef)
    }


def _datamodel_codegen(workload: Workload) -> Iterator[tuple[str, list[str]]]:
    """It reads no SQL, so it gets the JSON Schema of the models that tplgen wrote."""
    schemas = {}
    for text in workload.outputs("tplgen").values():
        module: dict[str, type] = {}
        exec(text, module)
        name = next(name for name in module if name.startswith("Record"))
        schemas[name] = module[name].model_json_schema()  # type: ignore[attr-defined]
    (workload.root / "schema.json").write_text(json.dumps({"$defs": schemas}))
    arguments = ["--input", "schema.json", "--input-file-type", "jsonschema", "--output", "by_datamodel.py"]
    yield (
        "datamodel-code-generator, from JSON Schema",
        [*arguments, "--output-model-type", "pydantic_v2.BaseModel"],
    )


def _sqlacodegen(workload: Workload) -> Iterator[tuple[str, list[str]]]:
    """It reads a running database, so the tests' PostgreSQL gets the migrations first."""
    from tests.support.postgres import cluster

    script = "".join(path.read_text() for path in sorted((workload.root / "db").iterdir()))
    with cluster() as server:
        url = f"postgresql+psycopg://postgres@/{server.database(script)}?host={server.folder}"
        yield "sqlacodegen, from PostgreSQL", [url, "--outfile", os.devnull]
