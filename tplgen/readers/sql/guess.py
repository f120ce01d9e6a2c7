"""Guesses the dialect of scripts from the marks that each database's SQL leaves."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence, Set
from functools import cache
from typing import NamedTuple

from tplgen.readers.sql.dialects import DIALECTS, STANDARD, STRING, Dialect, rows_pattern
from tplgen.text import Source

_SAMPLE = 200_000  # characters of each file: enough to get past any heading
_COMMENT = r"/\*(?!!)[^*]*+(?:\*++[^*/][^*]*+)*+\**+/?"
_FREE_TEXT = rf"(?im){rows_pattern(STRING)}|{STRING}|--.*|^#.*|{_COMMENT}"

_BANNERS = {"postgres": "PostgreSQL database dump", "mysql": "(?:MySQL|MariaDB) dump|phpMyAdmin SQL Dump"}
_SURE, _HINT = 10, 1

Evidence = dict[str, str]
"""Each banner (by dialect) and mark (by number) that was found, with the digest of one script that has it."""


class _Mark(NamedTuple):
    dialect: str
    weight: int
    needles: str  # every match holds one of these, in capitals and without blanks; they spare most searches
    pattern: str


# What follows a mark is spelt out where the word alone might name a column.
_MARKS = (
    _Mark("postgres", _SURE, ":: ASENUM OWNERTO COMMENTON FROMSTDIN \\",
          r"::[a-z\"]|\bAS ENUM\b|\bOWNER TO\b|\bCOMMENT ON\b|\bFROM stdin\b|^\\[a-z]"),
    _Mark("postgres", _SURE, "CREATEEXTENSION CREATEDOMAIN $ ASIDENTITY",
          r"\bCREATE (?:EXTENSION|DOMAIN)\b|\b(?:AS|DO) \$\w*\$|\bAS IDENTITY\b"),
    _Mark("postgres", _SURE, "SERIAL JSONB BYTEA TIMESTAMPTZ []",
          r"[\w\"] (?:(?:BIG|SMALL)SERIAL|JSONB|BYTEA|TIMESTAMPTZ)\b|\w\[\]"),
    _Mark("postgres", _HINT * 3, "SERIAL UUID",
          r"[(,] ?(?!SELECT\b)[\w\"]+ (?:SERIAL|UUID)\b"),
    _Mark("postgres", _HINT * 3, "TIMEZONE USING",
          r"\bTIME ZONE\b|\bUSING (?:btree|gin|gist) ?\("),
    _Mark("mysql", _SURE * 2, "AUTO_INCREMENT ENGINE= DELIMITER /*! CHARSET=",
          r"\bAUTO_INCREMENT\b|\) ?ENGINE ?=|^ ?DELIMITER \S|/\*!\d|\bCHARSET ?="),
    _Mark("mysql", _SURE, "ENUM( COMMENT'' COMMENT='' DROPFOREIGNKEY",
          r"(?<!\bAS) ENUM ?\(''|\bCOMMENT ?=? ?''|\bDROP FOREIGN KEY\b"),
    _Mark("mysql", _SURE, "ONUPDATECURRENT_ UNSIGNED MODIFYCOLUMN CHANGECOLUMN",
          r"\bON UPDATE CURRENT_TIMESTAMP\b|(?:INT|\)) UNSIGNED\b|\b(?:MODIFY|CHANGE) COLUMN\b"),
    _Mark("mysql", _SURE, ",KEY ADDKEY UNIQUEKEY FULLTEXTKEY `",
          r"(?:,|\bADD) ?(?:UNIQUE |FULLTEXT )?KEY [\w`]* ?\([a-z`]|^ ?USE `|\bDATABASE `"),
    _Mark("mysql", _HINT * 2, "` # TINYINT( MEDIUMTEXT LONGTEXT",
          r"`|^#|\b(?:TINYINT\(|(?:MEDIUM|LONG)TEXT\b)"),
    _Mark("sqlite", _SURE * 3, "AUTOINCREMENT PRAGMA WITHOUTROWID )STRICT SQLITE_",
          r"\bAUTOINCREMENT\b|^ ?PRAGMA \w|\bWITHOUT ROWID\b|\) ?STRICT\b|\bsqlite_\w"),
    _Mark("sqlite", _SURE, "NOCASE VIRTUALTABLE .ROWID",
          r"\bCOLLATE NOCASE\b|\bCREATE VIRTUAL TABLE\b|\.rowid\b"),
    _Mark("sqlite", _SURE, "TIME(''",
          r"\b(?:DATETIME|STRFTIME)\(''"),
    _Mark("mysql", -_HINT * 2, "TEXTPRIMARYKEY TEXTNOTNULLPRIMARYKEY",  # it refuses that
          r"\bTEXT (?:NOT NULL )?PRIMARY KEY\b"),
    _Mark("sqlite", _HINT, "` DATETIME BLOB",
          r"`|[(,] ?[\w\"]+ (?:DATETIME|BLOB)\b"),
    _Mark("sqlite", _HINT * 3, "[",
          r"\bTABLE (?:IF NOT EXISTS )?\[|[(,] ?\[\w+\] \w"),
    _Mark("sqlserver", _SURE * 2, "GO DBO IDENTITY( (MAX)",
          r"^ ?GO ?$|\bdbo\]?\.|(?<!AS )\bIDENTITY ?\(\d|\(MAX\)"),
    _Mark("sqlserver", _SURE * 2, "CLUSTERED",
          r"\b(?:NON)?CLUSTERED(?: ?\(| INDEX\b)"),
    _Mark("sqlserver", _SURE, "UNIQUEIDENTIFIER DATETIME2 GETDATE OBJECT_ID",
          r"\b(?:UNIQUEIDENTIFIER|DATETIME2|GETDATE|OBJECT_ID ?\('')"),
    _Mark("sqlserver", _SURE, "INTIDENTITY SP_",
          r"\bINT IDENTITY\b|\bEXEC(?:UTE)? sp_\w"),
)  # fmt: skip


class _Sample(NamedTuple):
    digest: str
    heading: str
    code: str
    squeezed: str


def guess_dialect(scripts: Sequence[Source]) -> Dialect:
    return dialect_of(find_evidence([it.digest for it in scripts], scripts.__getitem__, {}, set()))


def find_evidence(
    digests: Sequence[str], script_at: Callable[[int], Source], earlier: Mapping[str, str], searched: Set[str]
) -> Evidence:
    """Return the evidence in some scripts, given that `earlier` was found in those that were `searched`."""
    sample_at = cache(lambda position: _sample(digests[position], script_at(position)))
    present = set(digests)
    unsearched = [position for position, digest in enumerate(digests) if digest not in searched]
    evidence = {}
    for name, holds in _tests().items():
        if earlier.get(name) in present:
            evidence[name] = earlier[name]
        elif found := next(
            filter(holds, map(sample_at, range(len(digests)) if name in earlier else unsearched)), None
        ):
            evidence[name] = found.digest
    return evidence


def dialect_of(evidence: Evidence) -> Dialect:
    if banner := next((name for name in _BANNERS if name in evidence), None):
        return DIALECTS[banner]._replace(guessed=True)
    scores: Counter[str] = Counter()
    for number, mark in enumerate(_MARKS):
        if str(number) in evidence:
            scores[mark.dialect] += mark.weight
    scores = +scores
    return DIALECTS[scores.most_common()[0][0]]._replace(guessed=True) if scores else STANDARD


def _tests() -> Mapping[str, Callable[[_Sample], object]]:
    def for_banner(banner: str) -> Callable[[_Sample], object]:
        return lambda it: "ump" in it.heading and re.search(rf"(?m)^-- (?:{banner})", it.heading)

    def for_mark(mark: _Mark) -> Callable[[_Sample], object]:
        needles, pattern = mark.needles.split(), mark.pattern.replace(" ?", r"\s?").replace(" ", r"\s")
        return lambda it: (
            any(map(it.squeezed.__contains__, needles)) and re.search(f"(?im){pattern}", it.code)
        )

    banners = {name: for_banner(banner) for name, banner in _BANNERS.items()}
    return banners | {str(number): for_mark(mark) for number, mark in enumerate(_MARKS)}


def _sample(digest: str, script: Source) -> _Sample:
    """Return the start of a script with strings emptied, comments removed, and runs of blanks cut to one."""
    code = script.text[:_SAMPLE]
    if any(map(code.__contains__, ("'", "--", "#", "/*"))):
        code = re.sub(_FREE_TEXT, lambda free: {"'": "''", "#": "#"}.get(free[0][0], " "), code)
    code = "\n".join(filter(None, map(" ".join, map(str.split, code.split("\n")))))
    return _Sample(digest, script.text[:1000], code, code.replace(" ", "").replace("\n", "").upper())
