"""The rules of the tools that list their migrations in a file: Drizzle's journal and Sqitch's plan."""

import json
import re
from collections.abc import Iterator, Sequence

from tplgen.diagnostics import Location, error
from tplgen.readers.migrations.series import DIALECTS, Files, Series, folder_of, prefix_of
from tplgen.text import Source

_PLAN_LINE = re.compile(r"^[ \t]*(?:(?P<tag>@)|[+-][ \t]*)?(?P<name>[^\s#%@][^\s#]*)", re.MULTILINE)

Listed = tuple[Sequence[str], Location]
"""An entry of a journal or plan: the paths that its script may have, and where it stands."""


def find_drizzle(files: Files) -> Iterator[Series]:
    """Yield the files that each `meta/_journal.json` lists. From version 1, Drizzle has folders instead."""
    for folder, paths in files.by_folder.items():
        if paths[0].endswith("/migration.sql"):
            if files.is_named or files.inputs.find("snapshot.json", [folder_of(paths[0])]):
                yield Series(folder, sorted(path for path in paths if path.endswith("/migration.sql")))
        elif (len(paths) > 1 or paths[0][len(prefix_of(folder))].isdigit() or files.is_named) and (
            journal := files.inputs.find("meta/_journal.json", [folder])
        ):
            yield _drizzle_series(folder, files.inputs.read(journal), files)


def _drizzle_series(folder: str, journal: Source, files: Files) -> Series:
    hint = "resolve any merge conflict in it, or restore it"
    try:
        content = json.loads(journal.text)
        tags = [entry["tag"] for entry in content["entries"]]
        listed = [([f"{prefix_of(folder)}{tag}.sql"], Location(journal.path)) for tag in tags]
    except json.JSONDecodeError as failure:
        raise error(
            f"this journal is not valid JSON: {failure.msg}", journal.locate(failure.pos), hint
        ) from None
    except (KeyError, TypeError, RecursionError):
        raise error(
            "this journal has no list of entries with tags", Location(journal.path, 1), hint
        ) from None
    return Series(
        folder, _scripts(journal.path, listed, files), dialect=DIALECTS.get(str(content.get("dialect")))
    )


def find_sqitch(files: Files) -> Iterator[Series]:
    """Yield the deploy scripts of each plan. A project inside another comes first, and so keeps its files."""
    tops = {
        f"/{folder}/".rpartition("/deploy/")[0][1:] or "."
        for folder in files.by_folder
        if "/deploy/" in f"/{folder}/"
    }
    for top in sorted(tops, key=lambda top: (-len(prefix_of(top)), top)):
        # The plan lies in `top_dir`, unless the settings name another file.
        settings = files.text_of("sqitch.conf", top) or files.text_of("sqitch.conf", folder_of(top))
        names = ["sqitch.plan", *re.findall(r"^[ \t]*plan_file[ \t]*=[ \t]*(\S+)", settings, re.MULTILINE)]
        plan = next(filter(None, (files.inputs.find(name, [top, folder_of(top)]) for name in names)), None)
        if plan:
            engine = re.search(r"^[ \t]*engine[ \t]*=[ \t]*(\w+)", settings, re.MULTILINE)
            prefix = prefix_of(top)
            folders = {
                f"{prefix}revert/": "it undoes a migration",
                f"{prefix}verify/": "it only checks a migration",
            }
            skipped = {
                path: why for start, why in folders.items() for path in files.paths if path.startswith(start)
            }
            scripts = _scripts(plan, _changes(files.inputs.read(plan), f"{prefix}deploy/"), files)
            yield Series(top, scripts, skipped, DIALECTS.get(engine[1]) if engine else None)


def _changes(plan: Source, deploy: str) -> list[Listed]:
    """Return a plan's changes. One that is reworked later has its script under a tag in between."""
    changes: list[Listed] = []
    tags: list[str] = []
    latest: dict[str, tuple[int, int]] = {}  # by name: its position in `changes`, and the tags before it
    for number, line in enumerate(plan.text.split("\n"), 1):
        if line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
            raise error("this plan has a merge conflict", Location(plan.path, number), "resolve it")
        if (entry := _PLAN_LINE.match(line)) is None:
            continue
        name = entry["name"]
        if entry["tag"]:
            tags.append(name)
            continue
        if name in latest:
            position, first_tag = latest[name]
            paths = [f"{deploy}{name}@{tag}.sql" for tag in reversed(tags[first_tag:])]
            changes[position] = paths or changes[position][0], changes[position][1]
        latest[name] = len(changes), len(tags)
        changes.append(([f"{deploy}{name}.sql"], Location(plan.path, number)))
    return changes


def _scripts(journal: str, listed: Sequence[Listed], files: Files) -> list[str]:
    """Return the listed scripts that are models. The job may leave one out, but it must exist."""
    if not listed:
        hint = 'add the migrations with their tool, or set `migration_tool = "none"`'
        raise error("this lists no migration", Location(journal), hint)
    known = {path.lower(): path for path in files.paths}
    scripts = []
    for paths, location in listed:
        if script := next((known[path.lower()] for path in paths if path.lower() in known), None):
            scripts.append(script)
        elif not any(map(files.inputs.find, paths)):
            hint = "add the file, or remove its entry"
            raise error(f"this lists the migration {paths[0]}, and there is no such file", location, hint)
    return list(dict.fromkeys(scripts))
