"""The rules of SQL Server database projects, which have a file for each object and no order."""

import posixpath
import re
from collections.abc import Iterator, Sequence
from fnmatch import translate

from tplgen.diagnostics import Location, warning
from tplgen.readers.migrations.series import (
    Files,
    Series,
    common_folder,
    folder_of,
    folders_up_from,
    prefix_of,
)
from tplgen.text import Source

_SQL_SERVER = re.compile(r"^[ \t]*GO[ \t]*$|\bdbo\]?\.|\]\.\[", re.IGNORECASE | re.MULTILINE)
_ITEM = re.compile(r"""<(Build|None|PreDeploy|PostDeploy)\b[^>]*?\b(Include|Remove)\s*=\s*(["'])(.*?)\3""")
_SDK_STYLE = re.compile(r"<Sdk\b|<Project\b[^>]*\bSdk\s*=")
_FIRST_OBJECT = re.compile(
    r"--.*|/\*[\s\S]*?\*/|\b(?:CREATE\s+(?:OR\s+ALTER\s+)?(?P<kind>\w+)|(?P<change>ALTER|EXEC\w*))\b",
    re.IGNORECASE,
)
_CREATED_FIRST = ("SCHEMA", "TYPE", "TABLE", "VIEW")


def find_sql_server_project(files: Files) -> Iterator[Series]:
    """Yield the files that the project builds, with each kind of object before those that may need it."""
    has_tables_folder = any(posixpath.basename(it).lower() == "tables" for it in files.by_folder)
    if not (files.is_named or _may_be_project(files)):
        return
    folder = common_folder(files.paths)
    scripts: Sequence[str] = files.paths if has_tables_folder or files.is_named else ()
    skipped = {}
    project = _project_file(folder, files)
    if project and (built := _built(project, files.paths)):
        scripts, folder = built, folder_of(project.path)
        skipped = dict.fromkeys(set(files.paths) - set(built), f"{project.path} does not build it")
    elif project:
        message = "this project builds none of the job's files, so it is ignored"
        hint = 'add them to it as Build items, or set `migration_tool = "none"`'
        files.inputs.warn(warning(message, Location(project.path), hint))
    if scripts:
        yield Series(folder, sorted(scripts, key=lambda it: _rank(files.inputs.read(it).text)), skipped)


def _may_be_project(files: Files) -> bool:
    """Return whether the files are SQL Server's, and are not numbered as migrations are."""
    numbered = sum(posixpath.basename(path)[0].isdigit() for path in files.paths)
    if len(files.paths) < 2 or 2 * numbered >= len(files.paths):
        return False
    if files.dialect:
        return files.dialect == "sqlserver"
    return bool(_SQL_SERVER.search(files.sample(files.paths)))


def _project_file(folder: str, files: Files) -> Source | None:
    for above in folders_up_from(folder):
        for path in files.inputs.list_files(above):
            if path.lower().endswith(".sqlproj"):
                return files.inputs.read(path)
    return None


def _built(project: Source, paths: Sequence[str]) -> list[str]:
    """Return the paths that are `Build` items. In an SDK-style project, every file is by default."""
    from html import unescape
    from urllib.parse import unquote

    text = re.sub(r"<!--[\s\S]*?-->", "", project.text)
    prefix = prefix_of(folder_of(project.path)).lower()
    known = {path.lower() for path in paths}
    build_output = (f"{prefix}bin/", f"{prefix}obj/")
    built = (
        {path for path in known if not path.startswith(build_output)} if _SDK_STYLE.search(text) else set()
    )
    for kind, action, _, patterns in _ITEM.findall(text):
        for pattern in unescape(patterns).replace("\\", "/").lower().split(";"):
            matches = _matching(posixpath.normpath(prefix + unquote(pattern.strip())), known)
            if kind == "Build" and action == "Include":
                built |= matches
            elif kind == "Build" or action == "Include":
                built -= matches
    return [path for path in paths if path.lower() in built]


def _matching(pattern: str, paths: set[str]) -> set[str]:
    if "*" not in pattern:
        return {pattern} & paths
    return set(filter(re.compile(translate(pattern.replace("**/", "*"))).match, paths))


def _rank(text: str) -> int:
    """Return a file's place in the order, by its first statement."""
    for found in _FIRST_OBJECT.finditer(text):
        if found.lastgroup:
            kind = (found["kind"] or "").upper()
            return _CREATED_FIRST.index(kind) if kind in _CREATED_FIRST else len(_CREATED_FIRST)
    return len(_CREATED_FIRST)
