"""Liquibase's rules: the SQL files run in the order in which its changelogs include them."""

import posixpath
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from tplgen.diagnostics import Location, error, warning
from tplgen.limits import NESTING
from tplgen.readers.migrations.plain import in_natural_order
from tplgen.readers.migrations.sections import FORMATTED_SQL, running_changesets, suits_dialect
from tplgen.readers.migrations.series import (
    Files,
    Series,
    common_folder,
    folder_of,
    folders_up_from,
    prefix_of,
)
from tplgen.text import Source

_CHANGELOG_ENDINGS = (".xml", ".yaml", ".yml", ".json")
_ROOT_NAME = re.compile(r"change-?log|master|liquibase|root|main", re.IGNORECASE)
_FOLDERS_SEARCHED = 3  # for the root changelog: that of the SQL, and those above it
_SQL_INCLUDE = re.compile(
    r"^[ \t]*--[ \t]*(include|includeAll)[ \t]+((?:file|path):.*)", re.IGNORECASE | re.MULTILINE
)
_TABLE_CHANGE = re.compile(
    r"(?:create|drop|rename)(?:Table|Column)|add(?:Column|PrimaryKey|AutoIncrement|DefaultValue|\w+Constraint)"
    r"|drop\w+Constraint|modifyDataType",
    re.IGNORECASE,
)
_CHANGES_SCHEMA = re.compile(
    r"^[ \t]*(?:CREATE|ALTER|DROP|RENAME)\s+(?:\w+\s+){0,3}?(?:TABLE|INDEX|TYPE|DOMAIN|VIEW)\b",
    re.IGNORECASE | re.MULTILINE,
)
_FILTERS = ("context", "contextfilter", "labels")  # attributes by which a run can leave changesets out
_SKIPPING = "MARK_RAN|CONTINUE"  # after any other outcome of a precondition, Liquibase stops or applies
_SQL_PRECONDITION = re.compile(
    rf"^[ \t]*--[ \t]*preconditions\b.*:(?:{_SKIPPING})\b", re.IGNORECASE | re.MULTILINE
)


class _Element(NamedTuple):
    """An element of a changelog, in any of its formats. Names are in lower case."""

    name: str
    attributes: Mapping[str, Any]
    children: "list[_Element]"
    at: Location


def find_liquibase(files: Files) -> Iterator[Series]:
    """Yield the files of the changelog that reaches the most. With none, they run in natural order."""
    folder = common_folder(files.paths)
    is_formatted = bool(FORMATTED_SQL.search(files.sample(files.paths)))
    if not (
        files.is_named or is_formatted or re.search("change-?(?:log|set)|liquibase", folder, re.IGNORECASE)
    ):
        return
    walks = [_Walk(files).of(root) for root in _root_candidates(folder, files)]
    walk = max(walks, key=lambda walk: (len(walk.scripts), len(walk.seen)), default=None)
    if walk and (len(walk.seen) > 1 and walk.scripts):
        walk.warn()
        _warn_about_conditions(walk.scripts, walk.conditions, files)
        yield Series(common_folder([walk.root, *walk.scripts]), walk.scripts, walk.skipped)
    elif is_formatted or files.is_named:
        scripts = in_natural_order(files.paths)
        _warn_about_conditions(scripts, {}, files)
        yield Series(folder, scripts)


def _warn_about_conditions(scripts: Sequence[str], conditions: Mapping[str, Location], files: Files) -> None:
    """Warn once about the changes to the schema that a context, a label or a precondition may skip."""
    found = []
    for source in map(files.inputs.read, scripts):
        if source.path in conditions and _CHANGES_SCHEMA.search(source.text):
            found.append(conditions[source.path])
        found += [
            Location(source.path, line)
            for line, attributes, body in running_changesets(source, files.dialect)
            if (_has_filter(attributes) or _SQL_PRECONDITION.search(body)) and _CHANGES_SCHEMA.search(body)
        ]
    if found:
        others = f", as are those of {more} more" if (more := len(set(found)) - 1) else ""
        message = f"this context, label or precondition is not evaluated, so its changes are applied{others}"
        hint = "if your database lacks them, use a `!pattern` or `exclude_tables`, or give the job a dump"
        files.inputs.warn(warning(message, found[0], hint))


def _has_filter(attributes: Mapping[str, Any]) -> bool:
    return any(map(attributes.get, _FILTERS))


def _root_candidates(folder: str, files: Files) -> Iterator[str]:
    for above in islice(folders_up_from(folder), _FOLDERS_SEARCHED):
        found = [
            path
            for path in files.inputs.list_files(above)
            if path.lower().endswith((*_CHANGELOG_ENDINGS, ".sql"))
            and _ROOT_NAME.search(posixpath.basename(path))
            and ("databaseChangeLog" in (text := files.inputs.read(path).text) or _SQL_INCLUDE.search(text))
        ]
        yield from found


class _Walk:
    """Follows the includes of one changelog."""

    def __init__(self, files: Files) -> None:
        self.files = files
        self.models = set(files.paths)
        self.root = ""
        self.seen: set[str] = set()
        self.scripts: list[str] = []
        self.skipped: dict[str, str] = {}
        self.missing: list[tuple[str, Location]] = []
        self.not_applied: list[Location] = []  # changes to tables that are not in an SQL file
        self.conditions: dict[str, Location] = {}  # for a file that may be skipped, what decides that

    def of(self, root: str) -> "_Walk":
        self.root = root
        self._include(root, 0)
        return self

    def warn(self) -> None:
        for name, at in self.missing:
            self.files.inputs.warn(warning(f"there is no {name}, so it is left out", at, "check its path"))
        if self.not_applied:
            others = f", nor are {len(self.not_applied) - 1} more" if self.not_applied[1:] else ""
            hint = "tplgen reads only a changelog's SQL files; give the job a dump of the schema instead"
            self.files.inputs.warn(warning(f"this change is not applied{others}", self.not_applied[0], hint))

    def _include(self, path: str, depth: int) -> None:
        if path in self.seen or depth > NESTING:
            return
        self.seen.add(path)
        if path in self.models:
            self.scripts.append(path)
        if path.lower().endswith(_CHANGELOG_ENDINGS) or path == self.root:
            for element in _elements(self.files.inputs.read(path)):
                self._visit(element, depth + 1, "", self.conditions.get(path))

    def _visit(self, element: _Element, depth: int, reason: str, condition: Location | None) -> None:
        """Follow an element. With a `reason`, the files that it names do not run."""
        attributes = element.attributes
        condition = condition or _condition_of(element)
        if element.name == "rollback":
            reason = "it undoes a migration"
        elif str(attributes.get("ignore")).lower() == "true":
            reason = "its changelog ignores it"
        elif not suits_dialect(str(attributes.get("dbms") or ""), self.files.dialect):
            reason = "it is for another database"

        for path in self._files_named(element):
            if reason:
                self.skipped[path] = reason
                continue
            if condition and path not in self.seen:
                self.conditions[path] = condition
            self._include(path, depth)
        if not reason and _changes_tables(element):
            self.not_applied.append(element.at)
        for child in element.children:
            self._visit(child, depth, reason, condition)

    def _files_named(self, element: _Element) -> list[str]:
        name = element.attributes.get("file") or element.attributes.get("path")
        if element.name not in ("include", "includeall", "sqlfile") or not isinstance(name, str):
            return []
        name = re.sub(r"^(?:classpath\*?:|file:)?/*", "", name.replace("\\", "/"))
        # A path starts at the changelog's folder or at the search path, which is some folder above.
        folders = list(folders_up_from(folder_of(element.at.path)))
        if str(element.attributes.get("relativetochangelogfile")).lower() != "true":
            folders = [*folders[1:], folders[0]]
        if element.name == "includeall":
            found = next(filter(None, (self._all_in(posixpath.join(it, name)) for it in folders)), [])
        else:
            found = list(filter(None, [self.files.inputs.find(name, folders)]))
            if not found:
                self.missing.append((name, element.at))
        return found

    def _all_in(self, folder: str) -> list[str]:
        """Return the changelogs that `includeAll` takes from a folder and those below it, in its order."""
        folder = posixpath.normpath(folder)
        scripts = [path for path in self.files.paths if path.startswith(prefix_of(folder))]
        below = {above for path in scripts for above in folders_up_from(folder_of(path))}
        folders = {folder, *(it for it in below if it.startswith(prefix_of(folder)))}
        others = (path for it in folders for path in self.files.inputs.list_files(it))
        return sorted([*scripts, *(path for path in others if path.lower().endswith(_CHANGELOG_ENDINGS))])


def _condition_of(element: _Element) -> Location | None:
    """Return where a context, label or precondition stands by which Liquibase may skip the element."""
    if _has_filter(element.attributes):
        return element.at
    for child in element.children:
        outcomes = f"{child.attributes.get('onfail')} {child.attributes.get('onerror')}"
        if child.name == "preconditions" and re.search(_SKIPPING, outcomes, re.IGNORECASE):
            return child.at
    return None


def _changes_tables(element: _Element) -> bool:
    if element.name == "sql":
        return bool(re.search(r"\b(?:CREATE|ALTER|DROP)\s+TABLE\b", str(element.attributes.get("sql")), re.I))
    return bool(_TABLE_CHANGE.fullmatch(element.name))


def _elements(changelog: Source) -> list[_Element]:
    if changelog.path.lower().endswith(".sql"):
        return [
            _Element(line[1].lower(), _sql_attributes(line[2]), [], changelog.locate(line.start()))
            for line in _SQL_INCLUDE.finditer(changelog.text)
        ]
    if changelog.path.lower().endswith(".xml"):
        return _xml_elements(changelog)
    from tplgen.readers import json, yaml

    reader = json if changelog.path.lower().endswith(".json") else yaml
    document = reader.read_document(changelog, [])
    return _data_elements(document.get("databaseChangeLog"), document.at)


def _sql_attributes(line: str) -> dict[str, str]:
    return {key.lower(): value.strip('"') for key, value in re.findall(r'(\w+):("[^"]*"|\S+)', line)}


def _data_elements(data: Any, at: Location) -> list[_Element]:
    """Return the elements in YAML or JSON, where each is a key that holds a mapping or a list."""
    if isinstance(data, list):
        return [element for item in data for element in _data_elements(item, at)]
    elements = []
    for name, held in data.items() if isinstance(data, dict) else ():
        if isinstance(held, dict | list):
            place = getattr(data, "key_marks", {}).get(name, at)
            # Preconditions have their attributes as items of their list.
            parts = held if isinstance(held, list) and name.lower() == "preconditions" else [held]
            mappings = (part for part in parts if isinstance(part, dict))
            attributes = {key.lower(): it for mapping in mappings for key, it in mapping.items()}
            elements.append(_Element(name.lower(), attributes, _data_elements(held, place), place))
    return elements


def _xml_elements(changelog: Source) -> list[_Element]:
    from xml.parsers import expat

    parser = expat.ParserCreate()
    opened = [_Element("", {}, [], Location(changelog.path))]
    texts: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        at = Location(changelog.path, parser.CurrentLineNumber, parser.CurrentColumnNumber + 1)
        if len(opened) > NESTING:
            raise error("this changelog is nested too deeply", at, "flatten it")
        opened.append(_Element(name.lower(), {key.lower(): it for key, it in attributes.items()}, [], at))
        texts.clear()

    def end(_name: str) -> None:
        element = opened.pop()
        opened[-1].children.append(element._replace(attributes={**element.attributes, "sql": "".join(texts)}))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = texts.append
    try:
        parser.Parse(changelog.text, True)
    except expat.ExpatError as failure:
        at = Location(changelog.path, failure.lineno, failure.offset + 1)
        raise error(
            f"this changelog is not valid XML: {expat.ErrorString(failure.code)}", at, "mend it"
        ) from None
    return opened[0].children
