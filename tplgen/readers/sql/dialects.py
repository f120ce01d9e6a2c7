"""How the dialects quote things, and how to tell them apart."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from tplgen.text import Source


class Dialect(NamedTuple):
    name: str  # as a job's `dialect` spells it
    sqlglot: str
    opaque: str  # a pattern for strings, quoted names, line comments and the commands of its client
    quotes: str  # a pattern for what starts a string or a quoted name
    nested_comments: bool = False
    guessed: bool = False


_STRING = r"'[^']*+'"  # a doubled quote passes as two strings
_ESCAPED_STRING = r"'[^'\\]*+(?:\\[\s\S][^'\\]*+)*'"
_NAME = r'"[^"]*+"'
_ESCAPED_NAME = _ESCAPED_STRING.replace("'", '"')
_BACKTICKS = r"`[^`]*+`"
_BRACKETS = r"\[[^\]]*+(?:\]\][^\]]*+)*\]"


def _rows(string: str) -> str:
    """Return a pattern that skips the plain rows of an INSERT in one step, up to anything unusual."""
    plain = rf"[\w\s,.+:]++(?<!\WE)|{string}|-(?!-)"
    return rf"\bVALUES(?:[\s,]*+\((?:{plain}|\((?:{plain})*+\))*+\))++"


POSTGRES = Dialect(
    "postgres",
    "postgres",
    rf"{_rows(_STRING)}|{_STRING}|\bE(?:{_ESCAPED_STRING})+|{_NAME}|--.*|^\\.*",
    "['\"]",
    nested_comments=True,
)
MYSQL = Dialect(
    "mysql",
    "mysql",
    rf"{_rows(_ESCAPED_STRING)}|{_ESCAPED_STRING}|{_ESCAPED_NAME}|{_BACKTICKS}|--.*|#.*",
    "['\"`]",
)
SQLITE = Dialect(
    "sqlite",
    "sqlite",
    rf"{_rows(_STRING)}|{_STRING}|{_NAME}|{_BACKTICKS}|{_BRACKETS}|--.*|^\.[a-z].*",
    "['\"`[]",
)
SQLSERVER = Dialect(
    "sqlserver",
    "tsql",
    rf"{_rows(_STRING)}|{_STRING}|{_NAME}|{_BRACKETS}|--.*|^:[a-z].*",
    "['\"[]",
    nested_comments=True,
)
DIALECTS = {dialect.name: dialect for dialect in (POSTGRES, MYSQL, SQLITE, SQLSERVER)}

POSTGRES_NAME_LENGTH = 63  # it cuts longer ones

STANDARD = POSTGRES._replace(name="standard", guessed=True)
"""For scripts with no mark of any dialect. As in SQLite, a column needs no type."""

_SAMPLE = 200_000  # characters of each file: enough to get past any heading
_COMMENT = r"/\*(?!!)[^*]*+(?:\*++[^*/][^*]*+)*+\**+/?"
_FREE_TEXT = re.compile(rf"{_rows(_STRING)}|{_STRING}|--.*|^#.*|{_COMMENT}", re.IGNORECASE | re.MULTILINE)

_BANNERS = {"postgres": "PostgreSQL database dump", "mysql": "(?:MySQL|MariaDB) dump|phpMyAdmin SQL Dump"}
_SURE, _HINT = 10, 1

# What follows a mark is spelt out where the word alone might name a column.
_MARKS = (
    ("postgres", _SURE, r"::[a-z\"]|\bAS ENUM\b|\bOWNER TO\b|\bCOMMENT ON\b|\bFROM stdin\b|^\\[a-z]"),
    ("postgres", _SURE, r"\bCREATE (?:EXTENSION|DOMAIN)\b|\b(?:AS|DO) \$\w*\$|\bAS IDENTITY\b"),
    ("postgres", _SURE, r"[\w\"] (?:(?:BIG|SMALL)SERIAL|JSONB|BYTEA|TIMESTAMPTZ)\b|\w\[\]"),
    ("postgres", _HINT * 3, r"[(,] ?(?!SELECT\b)[\w\"]+ (?:SERIAL|UUID)\b"),
    ("postgres", _HINT * 3, r"\bTIME ZONE\b|\bUSING (?:btree|gin|gist) ?\("),
    ("mysql", _SURE * 2, r"\bAUTO_INCREMENT\b|\) ?ENGINE ?=|^ ?DELIMITER \S|/\*!\d|\bCHARSET ?="),
    ("mysql", _SURE, r"(?<!\bAS) ENUM ?\(''|\bCOMMENT ?=? ?''|\bDROP FOREIGN KEY\b"),
    ("mysql", _SURE, r"\bON UPDATE CURRENT_TIMESTAMP\b|(?:INT|\)) UNSIGNED\b|\b(?:MODIFY|CHANGE) COLUMN\b"),
    ("mysql", _SURE, r"(?:,|\bADD) ?(?:UNIQUE |FULLTEXT )?KEY [\w`]* ?\([a-z`]|^ ?USE `|\bDATABASE `"),
    ("mysql", _HINT * 2, r"`|^#|\b(?:TINYINT\(|(?:MEDIUM|LONG)TEXT\b)"),
    ("sqlite", _SURE * 3, r"\bAUTOINCREMENT\b|^ ?PRAGMA \w|\bWITHOUT ROWID\b|\) ?STRICT\b|\bsqlite_\w"),
    ("sqlite", _SURE, r"\bCOLLATE NOCASE\b|\bCREATE VIRTUAL TABLE\b|\.rowid\b"),
    ("sqlite", _SURE, r"\b(?:DATETIME|STRFTIME)\(''"),
    ("mysql", -_HINT * 2, r"\bTEXT (?:NOT NULL )?PRIMARY KEY\b"),  # it refuses that
    ("sqlite", _HINT, r"`|[(,] ?[\w\"]+ (?:DATETIME|BLOB)\b"),
    ("sqlite", _HINT * 3, r"\bTABLE (?:IF NOT EXISTS )?\[|[(,] ?\[\w+\] \w"),
    ("sqlserver", _SURE * 2, r"^ ?GO ?$|\bdbo\]?\.|(?<!AS )\bIDENTITY ?\(\d|\(MAX\)"),
    ("sqlserver", _SURE * 2, r"\b(?:NON)?CLUSTERED(?: ?\(| INDEX\b)"),
    ("sqlserver", _SURE, r"\b(?:UNIQUEIDENTIFIER|DATETIME2|GETDATE|OBJECT_ID ?\('')"),
    ("sqlserver", _SURE, r"\bINT IDENTITY\b|\bEXEC(?:UTE)? sp_\w"),
)  # fmt: skip


def guess_dialect(scripts: Sequence[Source]) -> Dialect:
    scores: Counter[str] = Counter()
    samples = [script.text[:_SAMPLE] for script in scripts]
    for name, banner in _BANNERS.items():
        if any(re.search(rf"^-- (?:{banner})", sample[:1000], re.MULTILINE) for sample in samples):
            return DIALECTS[name]._replace(guessed=True)
    code = "\n".join(map(_bare_code, samples))
    for name, weight, marks in _MARKS:
        if re.search(marks.replace(" ?", r"\s?").replace(" ", r"\s"), code, re.IGNORECASE | re.MULTILINE):
            scores[name] += weight
    scores = +scores
    return DIALECTS[scores.most_common()[0][0]]._replace(guessed=True) if scores else STANDARD


def _bare_code(text: str) -> str:
    """Return the text with strings emptied, comments removed, and each run of blanks cut to one."""
    code = _FREE_TEXT.sub(lambda free: {"'": "''", "#": "#"}.get(free[0][0], " "), text)
    return re.sub(r"\s+", lambda blanks: "\n" if "\n" in blanks[0] else " ", code)
