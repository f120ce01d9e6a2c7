"""The part of a migration that runs on the way up. The rest becomes blanks, so that locations stay true.

A tool's markers cannot be mistaken for another's, so every file is searched for all of them.
"""

import re
from collections.abc import Iterator

from tplgen.readers.migrations.series import DIALECTS
from tplgen.text import Source

FORMATTED_SQL = re.compile(r"^\s*--[ \t]*liquibase[ \t]*formatted", re.IGNORECASE | re.MULTILINE)

# The comments by which goose, sql-migrate, dbmate, Play, tern and MyBatis divide a file.
_SECTION = re.compile(
    r"^[ \t]*+(?:--|#)[- \t]*+(?:(?:\+goose[ \t]+|\+migrate[ \t]+|migrate:|!)(?:(?P<up>ups?)|downs?)\b"
    r"|create above / drop below|//[ \t]*@undo\b).*",
    re.IGNORECASE | re.MULTILINE,
)
_NODE_SECTION = re.compile(
    r"^[ \t]*+--[- \t]*+(?:(?P<up>up)|down)[ \t]+migration.*", re.IGNORECASE | re.MULTILINE
)

_CHANGESET = re.compile(r"^(?=[ \t]*--[ \t]*changeset\s)", re.IGNORECASE | re.MULTILINE)
_IGNORED_LINES = re.compile(
    r"^--[ \t]*ignoreLines:(?:start\b[\s\S]*?(?:^--[ \t]*ignoreLines:end|\Z)|(?P<count>[0-9]{1,9}))",
    re.IGNORECASE | re.MULTILINE,
)

# A placeholder where a schema's name belongs: Flyway's and Liquibase's, sqlcmd's, DbUp's and tern's.
_PLACEHOLDER = r"\$\{[\w:.-]+\}|\$\(\w+\)|\$\w+\$|\{\{[^{}\n]{1,80}\}\}"
_SCHEMA_PLACEHOLDER = re.compile(
    rf"""'[^']*+'|--.*|(?P<schema>(?<![\w$])["`\[]?(?:{_PLACEHOLDER})["`\]]?\.(?=[\w"`\[]))"""
)
_MAY_HAVE_PLACEHOLDER = re.compile(r"""[})$]["`\]]?\.""")


def forward_part(source: Source, dialect: str | None) -> Source:
    """Return a script without what only goes back, or is meant for another database than `dialect`."""
    text = _up_sections(source.text, _SECTION)
    # "Down migration" may be an ordinary comment. node-pg-migrate too heeds it only beside an Up marker.
    if "igration" in text or "IGRATION" in text:
        text = (
            _up_sections(text, _NODE_SECTION)
            if any(it["up"] for it in _NODE_SECTION.finditer(text))
            else text
        )
    if FORMATTED_SQL.search(text[:1000]):
        changesets = _CHANGESET.split(_without_ignored_lines(text))
        text = changesets[0] + "".join(_changeset(it, dialect) for it in changesets[1:])
    if ("$" in text or "{{" in text) and _MAY_HAVE_PLACEHOLDER.search(text):
        text = _SCHEMA_PLACEHOLDER.sub(lambda it: " " * len(it[0]) if it["schema"] else it[0], text)
    return source._replace(text=text)


def running_changesets(source: Source, dialect: str | None) -> Iterator[tuple[int, dict[str, str], str]]:
    """Yield the line, the attributes and the body of each changeset of formatted SQL that may run."""
    if not FORMATTED_SQL.search(source.text[:1000]):
        return
    before, *changesets = _CHANGESET.split(_without_ignored_lines(source.text))
    line = 1 + before.count("\n")
    for text in changesets:
        heading, _, body = text.partition("\n")
        if _may_run(attributes := _attributes(heading), dialect):
            yield line, attributes, body
        line += text.count("\n")


def suits_dialect(dbms: str, dialect: str | None) -> bool:
    """Return whether Liquibase's list of databases, such as `h2, !mysql`, allows the dialect."""
    names = re.findall(r"!?\w+", dbms.lower())
    if not names or dialect is None or "all" in names:
        return "none" not in names
    # A changeset for MariaDB alone often has a twin for MySQL, and only one of them may run.
    ours = {name for name, known in DIALECTS.items() if known == dialect} - {"mariadb", "cockroachdb"}
    wanted = {name for name in names if not name.startswith("!")}
    return not any(f"!{name}" in names for name in ours) and (not wanted or not wanted.isdisjoint(ours))


def _blank(text: str) -> str:
    return "\n" * text.count("\n")


def _up_sections(text: str, markers: re.Pattern[str]) -> str:
    pieces, start, is_up = [], 0, True
    for marker in markers.finditer(text):
        section = text[start : marker.start()]
        pieces.append(section if is_up else _blank(section))
        start, is_up = marker.end(), bool(marker["up"])
    return "".join(pieces) + (text[start:] if is_up else "")


def _without_ignored_lines(text: str) -> str:
    while ignored := _IGNORED_LINES.search(text):
        end = ignored.end()
        if ignored["count"]:
            end += len(
                "\n".join(text[end:].split("\n", int(ignored["count"]) + 1)[: int(ignored["count"]) + 1])
            )
        text = text[: ignored.start()] + _blank(text[ignored.start() : end]) + text[end:]
    return text


def _attributes(heading: str) -> dict[str, str]:
    """Return what follows `author:id` in a changeset's heading."""
    return {key.lower(): value for key, value in re.findall(r"\s(\w+):(\S*)", heading)[1:]}


def _may_run(attributes: dict[str, str], dialect: str | None) -> bool:
    return attributes.get("ignore") != "true" and suits_dialect(attributes.get("dbms", ""), dialect)


def _changeset(text: str, dialect: str | None) -> str:
    """Return a changeset of formatted SQL. Its heading becomes the semicolon that the last may lack."""
    heading, newline, body = text.partition("\n")
    attributes = _attributes(heading)
    if not _may_run(attributes, dialect):
        body = _blank(body)
    if re.fullmatch(r"[^\w\s]+", delimiter := attributes.get("enddelimiter", "").removeprefix("\\n")):
        body = re.sub(rf"(?:^|(?<=[\s;)])){re.escape(delimiter)}[ \t]*$", ";", body, flags=re.MULTILINE)
    return f";{newline}{body}"
