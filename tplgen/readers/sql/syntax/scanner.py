"""Finds the DDL statements in a script, and skips the rest without tokenizing it.

It looks for the words that start a definition rather than for semicolons, which SQL Server does not need.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from tplgen.diagnostics import Diagnostic, Location, TplgenError, error, warning
from tplgen.limits import NESTING
from tplgen.readers.sql.dialects import Dialect
from tplgen.text import Source


class Statement(NamedTuple):
    text: str
    at: Location
    conditional: bool  # it runs under a condition, so it may find its work done already

    def locate(self, offset: int) -> Location:
        if lines := self.text.count("\n", 0, offset):
            return Location(self.at.path, self.at.line + lines, offset - self.text.rfind("\n", 0, offset))
        return self.at._replace(column=self.at.column + offset)


# In these patterns a blank stands for any blanks and comments.
_GAP = r"(?:\s|--[^\n]*+|/\*[^*]{0,200}+\*/)++"
_GO = r"^[\t\x20]*+GO(?:[\t\x20]+\d+)?[\t\x20;]*(?:--.*)?$"
_TAG = r"(?<![\w$])\$(?:[^\W\d]\w*+)?\$"
_MYSQL_SETTINGS = r"(?:(?:ALGORITHM|DEFINER)\s*=\s*\S+ |SQL SECURITY \w+ )*"
_OTHER_OBJECTS = "AGGREGATE|CAST|COLLATION|CONTRACT|DATABASE|FUNCTION|OPERATOR|PROC|PROCEDURE|RULE|STATISTICS"

_DEFINITIONS = (
    r"CREATE (?:OR REPLACE )?(?:(?:GLOBAL|LOCAL|TEMP|TEMPORARY|UNLOGGED|FOREIGN|VIRTUAL) ){0,2}TABLE"
    r"(?!\s*,| TO\b| FROM\b)",  # those are in a GRANT
    r"CREATE (?:(?:UNIQUE|(?:NON)?CLUSTERED|FULLTEXT|SPATIAL) ){0,2}INDEX",
    r"(?:CREATE|ALTER|DROP) (?:TYPE|DOMAIN)(?!\s*,| TO\b)",
    r"ALTER (?:ONLINE |IGNORE |FOREIGN )?TABLE|(?:DROP|RENAME) TABLES?|DROP FOREIGN TABLE",
    r"(?:ALTER|DROP) INDEX|DROP SCHEMA",
    r"COMMENT ON (?:TABLE|COLUMN)",
    r"SET (?:LOCAL |SESSION )?search_path",
    r"EXEC(?:UTE)? (?:\[?\w+\]?\.){0,2}\[?sp_(?:rename|(?:add|update|drop)extendedproperty)",
)
_COMMON_HEADS = {
    "colour": r"\x1b\[",
    "include": r"^(?:\\i(?:r|nclude\w*)?|\.read|:r|source(?=.*\.sql))[\t\x20]+\S.*",
    "not_ddl": r"\b(?:SHOW CREATE|ALTER (?:PUBLICATION|EXTENSION) \S+ DROP|CREATE FULLTEXT INDEX ON)\b",
    "definition": rf"\b(?:{'|'.join(_DEFINITIONS)})\b",
    "view": rf"\bCREATE (?:OR \w+ )?{_MYSQL_SETTINGS}(?:(?:TEMP\w*|MATERIALIZED|RECURSIVE) )?"
    r"VIEW\b(?!\s*,| TO\b)",
    "misspelt": rf"\bCREATE (?!(?:{_OTHER_OBJECTS}|ON|OR)\b)[a-z]++ [\w.\"`\[\]]++\s*\(",
    "dynamic": r"\b(?:EXEC(?:UTE)?|sp_executesql|PREPARE \w+ FROM)\b\s*+(?:format)?\(?\s*+"
    r"(?=N?'\s*(?:CREATE|ALTER|DROP) TABLE\b)",
}
_POSTGRES_HEADS = {
    "rows": r"^[\t\x20]*+\\?COPY\s++(?:\"[^\"]*+\"|[\w.$])++\s*+"
    r"(?:\((?:\"[^\"]*+\"|[^\"();])*+\)\s*+)?FROM STDIN\b.*",
    "block": rf"\bDO\b\s*+(?:LANGUAGE \w+\s*+)?(?={_TAG})",
}
_HEADS = {
    "postgres": _POSTGRES_HEADS,
    "standard": _POSTGRES_HEADS,
    "sqlite": {},
    "mysql": {
        "use": r"^[\t\x20]*+USE(?=\s+(?:`[^`]+`|\w+)\s*;)",
        "delimiter": r"^[\t\x20]*+DELIMITER[\t\x20]+\S+",
        "routine": rf"\bCREATE (?:OR REPLACE )?{_MYSQL_SETTINGS}(?:PROCEDURE|FUNCTION|TRIGGER|EVENT)\b",
    },
    "sqlserver": {
        "batch": _GO,
        "batch_routine": r"\b(?:CREATE|ALTER) (?:PROC|PROCEDURE|FUNCTION|TRIGGER)\b(?!\s*,| TO\b)",
        "flow": r"\b(?:IF(?! EXISTS [\w\[])|ELSE|BEGIN(?! TRAN)|CASE|END)\b",
    },
}

_NEXT_STATEMENT = r";|(?<![\w.])(?:CREATE|ALTER TABLE|DROP TABLE|INSERT INTO)\b"
_NEXT_SQLSERVER_STATEMENT = (
    r"(?<![\w.@#])(?:ALTER(?! COLUMN)|DROP (?:INDEX|VIEW|TYPE|PROC\w*|FUNCTION|TRIGGER|SCHEMA|DATABASE)"
    r"|IF(?! EXISTS [\w\[#\"])|SET(?! NULL\b| DEFAULT\b|\s*\()|(?:UPDATE|DELETE)(?! (?:CASCADE|NO|SET)\b)"
    r"|BEGIN|COMMIT|DBCC|DECLARE|DENY|ELSE|END|EXEC|EXECUTE|GRANT|INSERT|MERGE|PRINT|RAISERROR|RETURN|REVOKE"
    r"|ROLLBACK|SELECT|TRUNCATE|USE|WHILE)\b"
)
_ROUTINE_STEP = r";|(?<![\w.])(?:BEGIN|CASE|END(?: (?:IF|LOOP|WHILE|REPEAT|CASE))?)\b"
_COMMENT_MARK = re.compile(r"/\*|\*/")
_COMMENT_END = re.compile(r"\*/")
_END_OF_ROWS = re.compile(r"^\\\.[ \t]*$", re.MULTILINE)


@cache
def _search_for(wanted: str, dialect: Dialect) -> re.Pattern[str]:
    """Compile a pattern for `wanted`, and for the strings and comments in which it would not count."""
    dollars = f"|(?P<dollars>{_TAG})" if dialect.sqlglot == "postgres" else ""
    hiding = rf"(?P<opaque>{dialect.opaque})|(?P<comment>/\*)|(?P<unclosed>{dialect.quotes}){dollars}"
    return re.compile(f"{wanted.replace(' ', _GAP)}|{hiding}", re.IGNORECASE | re.MULTILINE)


def end_of_comment(text: str, start: int, limit: int, dialect: Dialect) -> int | None:
    """Return the offset after the block comment whose text begins at `start`, or None if it never ends."""
    depth = 1
    for mark in (_COMMENT_MARK if dialect.nested_comments else _COMMENT_END).finditer(text, start, limit):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return mark.end()
    return None


def find_definitions(script: Source, dialect: Dialect, warnings: list[Diagnostic]) -> Iterator[Statement]:
    return _Scanner(script, dialect, warnings).definitions()


class _Scanner:
    def __init__(self, script: Source, dialect: Dialect, warnings: list[Diagnostic]) -> None:
        self.script = script
        self.text = script.text
        self.dialect = dialect
        self.warnings = warnings
        self.position = 0
        self.limits = [len(self.text)]  # the end of the script, and of each DO block that is open
        self.delimiter = ";"
        self.after_if = False
        self.blocks: list[bool] = []  # for each BEGIN that is open, whether a condition led to it
        self._counted = (0, 1)  # an offset and its line

    def definitions(self) -> Iterator[Statement]:
        heads = _COMMON_HEADS | _HEADS[self.dialect.name]
        named = "|".join(f"(?P<{name}>{pattern})" for name, pattern in heads.items())
        wanted = rf"(?:^|\b(?=[a-z])|(?=\x1b))(?:{named})"  # one cheap test spares most places all the others
        while self.limits:
            head = self._find(wanted)
            if head is None:
                self._leave_block()
            elif head.lastgroup in ("definition", "view", "use"):
                yield self._statement(head)
            else:
                handle: Callable[[re.Match[str]], None] = getattr(self, f"_on_{head.lastgroup}")
                handle(head)

    def _statement(self, head: re.Match[str]) -> Statement:
        conditional = self.after_if or any(self.blocks) or len(self.limits) > 1
        self.after_if = False
        self.position = self._end_of_statement()
        return Statement(self.text[head.start() : self.position], self._locate(head.start()), conditional)

    def _end_of_statement(self) -> int:
        sure = f"{_NEXT_STATEMENT}|{re.escape(self.delimiter)}"
        if self.dialect.name != "sqlserver":
            end = self._find(sure)
            return end.start() if end else self.position
        wanted = rf"(?P<sure>{sure}|{_GO})|(?P<open>\(|\bCASE\b)|\)|\bROW END\b|{_NEXT_SQLSERVER_STATEMENT}"
        depth = 0
        while found := self._find(wanted):
            word = found[0].upper()
            if found["open"]:
                depth += 1
            elif word == ")" or (word == "END" and depth):
                depth = max(depth - 1, 0)
            elif found["sure"] or not (depth or word.startswith("ROW")):
                return found.start()
        return self.position

    # Handlers for the heads that start no DDL statement

    def _on_not_ddl(self, head: re.Match[str]) -> None:
        pass

    def _on_misspelt(self, head: re.Match[str]) -> None:
        words = " ".join(head[0].split()[:2])
        raise error(f"{words} is no statement", self._locate(head.start()), "did you mean CREATE TABLE?")

    def _on_colour(self, head: re.Match[str]) -> None:
        hint = "save the script again, with colours turned off"
        raise error("this is a terminal's colour code", self._locate(head.start()), hint)

    def _on_include(self, head: re.Match[str]) -> None:
        hint = "if it defines tables, add it to the job's models"
        self.warnings.append(warning("this file is not followed", self._locate(head.start()), hint))

    def _on_dynamic(self, head: re.Match[str]) -> None:
        hint = "if it changes the columns, write it as a plain statement"
        self.warnings.append(warning("SQL in a string is not applied", self._locate(head.start()), hint))

    def _on_rows(self, head: re.Match[str]) -> None:
        end = _END_OF_ROWS.search(self.text, self.position, self.limits[-1])
        self.position = end.end() if end else self.limits[-1]

    def _on_block(self, head: re.Match[str]) -> None:
        tag = self.text[self.position : self.text.index("$", self.position + 1) + 1]
        if len(self.limits) > NESTING:
            raise error("these blocks are nested too deeply", self._locate(head.start()), "flatten them")
        self.limits.append(self._closing(tag, self.position))
        self.position += len(tag)

    def _leave_block(self) -> None:
        self.position = self.text.find("$", self.limits.pop() + 1) + 1

    def _on_delimiter(self, head: re.Match[str]) -> None:
        self.delimiter = head[0].split()[-1]

    def _on_routine(self, head: re.Match[str]) -> None:
        if self.delimiter != ";":
            self._find(rf"{re.escape(self.delimiter)}|^(?=DELIMITER\b)")
            return
        depth = 0
        while (step := self._find(_ROUTINE_STEP)) and (depth > 0 or step[0] != ";"):
            words = " ".join(step[0].upper().split())
            depth += (words in ("BEGIN", "CASE")) - (words in ("END", "END CASE"))
        if depth > 0:
            raise self._unclosed("routine", head.start(), "END")

    def _on_batch_routine(self, head: re.Match[str]) -> None:
        self._find(_GO)
        self._on_batch(head)

    def _on_batch(self, head: re.Match[str]) -> None:
        self.after_if = False
        self.blocks.clear()

    def _on_flow(self, head: re.Match[str]) -> None:
        word = head[0].upper()
        if word in ("BEGIN", "CASE"):
            self.blocks.append(self.after_if)
        elif word == "END" and self.blocks:
            self.blocks.pop()
        self.after_if = word in ("IF", "ELSE")

    # Searching

    def _find(self, wanted: str) -> re.Match[str] | None:
        """Move past the next match that is outside strings and comments, or else to the end."""
        search = _search_for(wanted, self.dialect).search
        while found := search(self.text, self.position, self.limits[-1]):
            self.position = found.end()
            if found.lastgroup == "opaque":
                continue
            if found.lastgroup == "comment":
                self._skip_comment(found.start())
            elif found.lastgroup == "dollars":
                self.position = self._closing(found[0], found.start()) + len(found[0])
            elif found.lastgroup == "unclosed":
                raise self._unclosed("quotation", found.start(), found[0].replace("[", "]"))
            else:
                return found
        self.position = self.limits[-1]
        return None

    def _skip_comment(self, start: int) -> None:
        end = end_of_comment(self.text, self.position, self.limits[-1], self.dialect)
        if end is None:
            raise self._unclosed("comment", start, "*/")
        self.position = end

    def _closing(self, tag: str, start: int) -> int:
        end = self.text.find(tag, start + len(tag), self.limits[-1])
        if end < 0:
            raise self._unclosed("quotation", start, tag)
        return end

    def _unclosed(self, what: str, start: int, closer: str) -> TplgenError:
        return error(f"this {what} never ends", self._locate(start), f"add the closing {closer}")

    def _locate(self, offset: int) -> Location:
        """Return an offset's location. Counting on from the last call keeps a large dump linear."""
        start, line = self._counted if offset >= self._counted[0] else (0, 1)
        line += self.text.count("\n", start, offset)
        self._counted = (offset, line)
        return Location(self.script.path, line, offset - self.text.rfind("\n", 0, offset))
