"""Finds the statements of a script that may change its tables, and skips the rest without tokenizing it.

It looks for the words that start a definition rather than for semicolons, which SQL Server does not need.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Literal, NamedTuple

from tplgen.diagnostics import Location, TplgenError, error
from tplgen.readers.sql.dialects import Dialect
from tplgen.readers.sql.syntax.misspellings import SUSPECT, misspelling_at

Kind = Literal[
    "script",  # a file, or the text of a string that is executed
    "body",  # the code of a routine or a DO block
    "ddl",
    "include",  # a client's command to run another file
    "routine",  # CREATE FUNCTION or PROCEDURE
    "block",  # DO, and MariaDB's BEGIN NOT ATOMIC
    "call",
    "execute",  # PREPARE, EXECUTE and EXEC
    "query",  # it may call a function, set a variable, or create a table with INTO
    "assignment",
    "fetch",  # it gives variables values from rows
]


class Statement(NamedTuple):
    text: str
    at: Location
    conditional: bool = False  # it runs under a condition, so it may find its work done already
    kind: Kind = "script"
    is_computed: bool = False  # the text is not in the file, so all of it is located at `at`

    def part(self, start: int, end: int, kind: Kind) -> "Statement":
        return self._replace(text=self.text[start:end], at=self.locate(start), kind=kind)

    def locate(self, offset: int) -> Location:
        if self.is_computed:
            return self.at
        path, line, column = self.at
        if lines := self.text.count("\n", 0, offset):
            return Location(path, line + lines, offset - self.text.rfind("\n", 0, offset))
        return Location(path, line, column + offset)


# In these patterns a blank stands for any blanks and comments.
_GAP = r"(?:\s|--[^\n]*+|/\*[^*]{0,200}+\*/)++"
_GO = r"^[\t\x20]*+GO(?:[\t\x20]+\d+)?[\t\x20;]*(?:--.*)?$"
_TAG = r"(?<![\w$])\$(?:[^\W\d]\w*+)?\$"
_MYSQL_SETTINGS = r"(?:(?:ALGORITHM|DEFINER)\s*=\s*\S+ |SQL SECURITY \w+ )*"
_OTHER_OBJECTS = "AGGREGATE|CAST|COLLATION|CONTRACT|DATABASE|FUNCTION|OPERATOR|PROC|PROCEDURE|RULE|STATISTICS"

_SYSTEM_PROCEDURES = "sp_(?:rename|(?:add|update|drop)extendedproperty)"
_NO_GRANT = r"(?!\s*,| TO\b| FROM\b| ON\b)"

_DEFINITIONS = (
    r"CREATE (?:OR REPLACE )?(?:(?:GLOBAL|LOCAL|TEMP|TEMPORARY|UNLOGGED|FOREIGN|VIRTUAL) ){0,2}"
    rf"TABLE{_NO_GRANT}",
    r"CREATE (?:OR REPLACE )?(?:(?:UNIQUE|(?:NON)?CLUSTERED|FULLTEXT|SPATIAL) ){0,2}INDEX",
    r"(?:CREATE|ALTER|DROP) (?:TYPE|DOMAIN)(?!\s*,| TO\b)",
    r"ALTER (?:ONLINE |IGNORE |FOREIGN )?TABLE|(?:DROP|RENAME) TABLES?|DROP (?:FOREIGN|TEMPORARY) TABLE",
    rf"(?:ALTER|DROP) (?:INDEX|SCHEMA|SEQUENCE){_NO_GRANT}|DROP (?:MATERIALIZED )?VIEW",
    r"COMMENT ON (?:(?:FOREIGN )?TABLE|COLUMN|(?:MATERIALIZED )?VIEW)",
    r"(?:SET (?:LOCAL |SESSION )?|RESET )search_path|PRAGMA legacy_alter_table",
    rf"EXEC(?:UTE)? (?:@\w+\s*=\s*)?(?:\[?\w+\]?\.){{0,2}}\[?{_SYSTEM_PROCEDURES}|^{_SYSTEM_PROCEDURES}",
)
_COMMON_HEADS = {
    "colour": r"\x1b\[",
    "include": r"^(?:\\i(?:r|nclude\w*)?|\.read|:r|source(?=.*\.sql))[\t\x20]+\S.*",
    "not_ddl": r"\b(?:SHOW CREATE|ALTER (?:PUBLICATION|EXTENSION) \S+ DROP|CREATE FULLTEXT INDEX ON"
    r"|(?:QUERY|IN|FOR|GRANT|REVOKE|DENY|WITH) EXEC(?:UTE)?|(?:INSERT|MERGE|REPLACE|IGNORE) INTO)\b",
    "definition": rf"\b(?:{'|'.join(_DEFINITIONS)})\b",
    "view": rf"\b(?:CREATE (?:OR \w+ )?|ALTER ){_MYSQL_SETTINGS}"
    rf"(?:(?:TEMP\w*|MATERIALIZED|RECURSIVE) ){{0,2}}VIEW\b{_NO_GRANT}",
    "misspelt": rf"\bCREATE (?!(?:{_OTHER_OBJECTS}|ON|OR)\b)[a-z]++ [\w.\"`\[\]]++\s*\(",
}
_POSTGRES_HEADS = {
    "rows": r"^[\t\x20]*+\\?COPY\s++(?:\"[^\"]*+\"|[\w.$])++\s*+"
    r"(?:\((?:\"[^\"]*+\"|[^\"();])*+\)\s*+)?FROM STDIN\b.*",
    "block": rf"\bDO\b(?=\s*+(?:LANGUAGE \w+\s*+)?(?:{_TAG}|E?'))",
    "routine": r"\bCREATE (?:OR REPLACE )?(?:FUNCTION|PROCEDURE)\b",
    "call": r"\bCALL (?=[\w.\"]++\s*\()",
    "execute": r"\bEXEC(?:UTE)?\b(?=\s*+[('])",
    "query": r"\bSELECT\b",
}
_HEADS = {
    "postgres": _POSTGRES_HEADS,
    "standard": _POSTGRES_HEADS,
    "sqlite": {},
    "mysql": {
        "use": r"^[\t\x20]*+USE(?=\s+(?:`[^`]+`|\w+)\s*;)|\bDROP DATABASE\b",
        "delimiter": r"^[\t\x20]*+DELIMITER[\t\x20]+\S+",
        "dumped_view": rf"/\*!\d+ (?:CREATE (?=ALGORITHM){_MYSQL_SETTINGS})?(?=VIEW\b)",
        "compound": rf"\bCREATE (?:OR REPLACE )?{_MYSQL_SETTINGS}(?:PROCEDURE|FUNCTION|TRIGGER|EVENT)\b"
        r"|\b(?=BEGIN NOT ATOMIC\b)",
        "call": r"\bCALL (?=[\w.`]++\s*(?:[(;/$]|$))",
        "execute": r"\bPREPARE [\w`]+ FROM\b|\bEXECUTE (?!ON\b)(?=[\w`])",
        "assignment": r"\bSET\s*+(?=@\w+\s*:?=)",
        "query": r"\bSELECT\b",
    },
    "sqlserver": {
        "batch": _GO,
        "batch_routine": r"\b(?:CREATE (?:OR ALTER )?|ALTER )(?:PROC|PROCEDURE|FUNCTION|TRIGGER)\b"
        + _NO_GRANT,
        "flow": r"\b(?:IF(?! EXISTS [\w\[])|ELSE|BEGIN(?! TRAN)|CASE|END)\b",
        "execute": r"\bEXEC(?:UTE)?\b(?! (?:AS|ON|TO)\b|\s*,)|^sp_executesql\b",
        "assignment": r"\b(?:SET|DECLARE) (?=@)",
        "query": r"\bSELECT\b",
        "fetch": r"\bINTO @\w+(?:\s*,\s*@\w+)*",
    },
}
_POSTGRES_BODY_HEADS = {
    "execute": r"\bEXECUTE\b(?! (?:FUNCTION|PROCEDURE|ON)\b|\s*,)",
    "query": r"\b(?:SELECT|PERFORM|RETURN)\b",
    "fetch": r"\b(?:INTO (?:STRICT )?|FOR(?:EACH)? (?=\w+ IN\b))\w+(?:\s*,\s*\w+)*",
    "assignment": r"(?:;|\b(?:BEGIN|DECLARE|THEN|ELSE|LOOP)\b)(?: )?(?!(?:BEGIN|DECLARE|ELSE|IF|ELSIF|SET)\b)"
    r"(?=\w++(?: CONSTANT)?(?: \w++(?:\(\d+\))?)?\s*+(?::?=|DEFAULT\b))",
}
_BODY_HEADS = {  # these replace or add to the others within a routine
    "postgres": _POSTGRES_BODY_HEADS,
    "standard": _POSTGRES_BODY_HEADS,
    "mysql": {
        "assignment": r"\b(?:SET(?=\s*+@?\w+\s*:?=)|DECLARE\b)",
        "fetch": r"\bINTO @?\w+(?:\s*,\s*@?\w+)*",
    },
}

_NEXT_STATEMENT = r";|(?<![\w.])(?:CREATE|ALTER TABLE|DROP TABLE|INSERT INTO)\b"
_NEXT_SQLSERVER_STATEMENT = (
    r"(?<![\w.@#])(?:ALTER(?! COLUMN)|DROP (?:INDEX|VIEW|TYPE|PROC\w*|FUNCTION|TRIGGER|SCHEMA|DATABASE)"
    r"|IF(?! EXISTS [\w\[#\"])|SET(?! NULL\b| DEFAULT\b|\s*\()|(?:UPDATE|DELETE)(?! (?:CASCADE|NO|SET)\b)"
    r"|BEGIN|COMMIT|DBCC|DECLARE|DENY|ELSE|END|EXEC|EXECUTE|GRANT|INSERT|MERGE|PRINT|RAISERROR|RETURN|REVOKE"
    r"|ROLLBACK|SELECT|TRUNCATE|USE|WHILE)\b"
)
_AFTER_AN_EXPRESSION = r"(?<![\w.@])(?:END|THEN|LOOP)\b|\\gexec"
_ROUTINE_STEP = r";|(?<![\w.])(?:BEGIN|CASE|END(?: (?:IF|LOOP|WHILE|REPEAT|CASE))?)\b"
# Most statements end at a semicolon with nothing unusual before it, which a far simpler pattern can find.
_PLAIN_STATEMENT = re.compile(
    r"""(?:[^;'"`\[$\\#/.-]++|'[^'\\]*+'|"[^"\\]*+"|`\w++`|\[\]|-(?!-)|(?<!\n)\.)*+(?=;)"""
)
_BETWEEN_STATEMENTS = re.compile(r"(?:^|;)(?:[\s;]++|--.*+)*+")
_PLAIN_HEAD = re.compile(
    r"(?P<definition>(?:CREATE|ALTER) TABLE|CREATE (?:UNIQUE )?INDEX)(?= (?!TO\b|FROM\b|ON\b)[\w\"`])",
    re.IGNORECASE,
)
_COMMENT_MARK = re.compile(r"/\*|\*/")
_COMMENT_END = re.compile(r"\*/")
_END_OF_ROWS = re.compile(r"^\\\.[ \t]*$", re.MULTILINE)


@cache
def _search_for(wanted: str, dialect: Dialect) -> re.Pattern[str]:
    """Compile a pattern for `wanted`, and for the strings and comments in which it would not count."""
    dollars = f"|(?P<dollars>{_TAG})" if dialect.sqlglot == "postgres" else ""
    hiding = rf"(?P<opaque>{dialect.opaque})|(?P<comment>/\*)|(?P<unclosed>{dialect.quotes}){dollars}"
    return re.compile(f"{wanted.replace(' ', _GAP)}|{hiding}", re.IGNORECASE | re.MULTILINE)


def _may_start_another(code: str) -> bool:
    """Return whether code in capitals may hold the start of a statement, as if a semicolon were missing."""
    return "INSERT" in code or "TABLE" in code or code.count("CREATE") > code.count("CREATED")


def end_of_comment(text: str, start: int, dialect: Dialect) -> int | None:
    """Return the offset after the block comment whose text begins at `start`, or None if it never ends."""
    depth = 1
    for mark in (_COMMENT_MARK if dialect.nested_comments else _COMMENT_END).finditer(text, start):
        depth += 1 if mark[0] == "/*" else -1
        if not depth:
            return mark.end()
    return None


@cache
def _heads(dialect: str, in_body: bool) -> str:
    """Return a pattern for the start of each thing that has a handler in `_Scanner`, in a group so named."""
    heads = _COMMON_HEADS | _HEADS[dialect] | (_BODY_HEADS.get(dialect, {}) if in_body else {})
    if not in_body:
        heads["suspect"] = SUSPECT  # last, as it also matches what the others know
    named = "|".join(f"(?P<{name}>{pattern})" for name, pattern in heads.items())
    return rf"(?:^|\b(?=[a-z])|(?=[\x1b;/]))(?:{named})"  # one cheap test spares most places all the others


def find_statements(script: Statement, dialect: Dialect) -> Iterator[Statement]:
    """Yield the statements of a script or a body that may change its tables, directly or not."""
    return _Scanner(script, dialect).statements()


Head = re.Match[str]


class _Scanner:
    def __init__(self, script: Statement, dialect: Dialect) -> None:
        self.script = script
        self.text = script.text
        self.dialect = dialect
        self.position = 0
        self.delimiter = ";"
        self.after_if = False
        self.blocks: list[bool] = []  # for each BEGIN that is open, whether a condition led to it
        self.end_of_query = 0  # its subqueries are not yielded again
        self._counted = (0, script.at.line)  # an offset and its line

    def statements(self) -> Iterator[Statement]:
        wanted = _heads(self.dialect.name, self.script.kind == "body")
        while head := self._plain_head() or (self.position < len(self.text) and self._find(wanted)):
            handle: Callable[[Head], Statement | None] = getattr(self, f"_on_{head.lastgroup}")
            if statement := handle(head):
                yield statement

    def _plain_head(self) -> Head | None:
        """Move past blanks and comments, and then past the start of the commonest statements, if one follows.

        Many a migration has no others, and then the long pattern for all heads need not be compiled.
        """
        if self.script.kind == "body" or not (gap := _BETWEEN_STATEMENTS.match(self.text, self.position)):
            return None
        head = _PLAIN_HEAD.match(self.text, gap.end())
        if head or gap.end() == len(self.text):
            self.position = (head or gap).end()
        return head

    def _statement(self, kind: Kind, start: int, end: int) -> Statement:
        conditional = self.script.conditional or self.after_if or any(self.blocks)
        return Statement(
            self.text[start:end], self._locate(start), conditional, kind, self.script.is_computed
        )

    def _take(self, kind: Kind, head: Head, end: int) -> Statement:
        """Return the statement from `head` to `end`, and move past it."""
        statement = self._statement(kind, head.start(), end)
        self.position, self.after_if = end, False
        return statement

    def _peek(self, kind: Kind, start: int) -> Statement | None:
        """Return a query or an assignment without moving past it, so that a wrong end can hide no DDL."""
        if start < self.end_of_query:
            return None
        position = self.position
        self.end_of_query, self.position = self._end_of_expression(), position
        return self._statement(kind, start, self.end_of_query)

    # The ends of statements

    def _end_of_statement(self) -> int:
        if self.delimiter == ";" and self.dialect.name != "sqlserver":
            plain = _PLAIN_STATEMENT.match(self.text, self.position)
            if plain and not _may_start_another(plain[0].upper()):
                self.position = plain.end()
                return self.position
        return (
            self._end_of_expression() if self.dialect.name == "sqlserver" else self._next(self._sure_ends())
        )

    def _sure_ends(self) -> str:
        ends = f"{_NEXT_STATEMENT}|{re.escape(self.delimiter)}"
        return f"{ends}|{_GO}" if self.dialect.name == "sqlserver" else ends

    def _end_of_expression(self) -> int:
        """Return the end of something that a keyword outside its brackets may end."""
        words = _NEXT_SQLSERVER_STATEMENT if self.dialect.name == "sqlserver" else _AFTER_AN_EXPRESSION
        wanted = rf"(?P<sure>{self._sure_ends()})|(?P<open>\(|\bCASE\b)|\)|\bROW END\b|{words}"
        is_query = self.text[self.position - 6 : self.position].upper() == "SELECT"
        depth = 0
        while found := self._find(wanted):
            word = found[0].upper()
            if found["open"]:
                depth += 1
            elif word in (")", "END") and depth:
                depth -= 1
            elif word == "\\GEXEC":
                return found.end()
            elif word == ")" and not is_query:
                continue  # the lexer reports it
            elif found["sure"] or not (depth or word.startswith("ROW")):
                return found.start()
        return self.position

    def _end_of_compound(self, head: Head) -> int:
        if self.delimiter != ";":
            return self._next(rf"{re.escape(self.delimiter)}|^(?=DELIMITER\b)")
        depth = 0
        while (step := self._find(_ROUTINE_STEP)) and (depth > 0 or step[0] != ";"):
            words = " ".join(step[0].upper().split())
            depth += (words in ("BEGIN", "CASE")) - (words in ("END", "END CASE"))
        if depth > 0:
            raise self._unclosed("routine", head.start(), "END")
        return self.position

    # A handler for each head

    def _on_definition(self, head: Head) -> Statement:
        return self._take("ddl", head, self._end_of_statement())

    _on_use = _on_definition

    def _on_view(self, head: Head) -> Statement:
        return self._take("ddl", head, self._next(self._sure_ends()))

    def _on_dumped_view(self, head: Head) -> Statement:
        """mysqldump writes a view in comments that MySQL runs, after a stand-in without ALGORITHM."""
        statement = self._statement("ddl", head.end(), self._next(r"\*/"))
        return statement._replace(text=f"CREATE OR REPLACE {statement.text}", is_computed=True)

    def _on_block(self, head: Head) -> Statement:
        return self._take("block", head, self._end_of_statement())

    def _on_routine(self, head: Head) -> Statement:
        return self._take("routine", head, self._end_of_statement())

    def _on_compound(self, head: Head) -> Statement:
        return self._take("routine" if head[0] else "block", head, self._end_of_compound(head))

    def _on_batch_routine(self, head: Head) -> Statement:
        return self._take("routine", head, self._next(_GO))

    def _on_call(self, head: Head) -> Statement:
        return self._take("call", head, self._end_of_statement())

    def _on_execute(self, head: Head) -> Statement:
        return self._take("execute", head, self._end_of_statement())

    def _on_include(self, head: Head) -> Statement:
        return self._take("include", head, head.end())

    def _on_query(self, head: Head) -> Statement | None:
        return self._peek("query", head.start())

    def _on_assignment(self, head: Head) -> Statement | None:
        return self._peek("assignment", head.end())

    def _on_fetch(self, head: Head) -> Statement | None:
        return None if head.start() < self.end_of_query else self._statement("fetch", *head.span())

    def _on_not_ddl(self, head: Head) -> None:
        pass

    def _on_misspelt(self, head: Head) -> None:
        words = " ".join(head[0].split()[:2])
        raise error(f"{words} is no statement", self._locate(head.start()), "did you mean CREATE TABLE?")

    def _on_suspect(self, head: Head) -> None:
        if found := misspelling_at(self.text, head.start()):
            written, meant = found
            raise error(f"{written} is no statement", self._locate(head.start()), f"did you mean {meant}?")

    def _on_colour(self, head: Head) -> None:
        hint = "save the script again, with colours turned off"
        raise error("this is a terminal's colour code", self._locate(head.start()), hint)

    def _on_rows(self, head: Head) -> None:
        end = _END_OF_ROWS.search(self.text, self.position)
        self.position = end.end() if end else len(self.text)

    def _on_delimiter(self, head: Head) -> None:
        self.delimiter = head[0].split()[-1]

    def _on_batch(self, head: Head) -> None:
        self.after_if = False
        self.blocks.clear()

    def _on_flow(self, head: Head) -> None:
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
        while found := search(self.text, self.position):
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
        self.position = len(self.text)
        return None

    def _next(self, wanted: str) -> int:
        """Move to the start of the next match, or else to the end, and return that offset."""
        if found := self._find(wanted):
            self.position = found.start()
        return self.position

    def _skip_comment(self, start: int) -> None:
        end = end_of_comment(self.text, self.position, self.dialect)
        if end is None:
            raise self._unclosed("comment", start, "*/")
        self.position = end

    def _closing(self, tag: str, start: int) -> int:
        end = self.text.find(tag, start + len(tag))
        if end < 0:
            raise self._unclosed("quotation", start, tag)
        return end

    def _unclosed(self, what: str, start: int, closer: str) -> TplgenError:
        return error(f"this {what} never ends", self._locate(start), f"add the closing {closer}")

    def _locate(self, offset: int) -> Location:
        """Return an offset's location. Counting on from the last call keeps a large dump linear."""
        if self.script.is_computed:
            return self.script.at
        start, line = self._counted if offset >= self._counted[0] else (0, self.script.at.line)
        line += self.text.count("\n", start, offset)
        self._counted = (offset, line)
        newline = self.text.rfind("\n", 0, offset)
        return Location(
            self.script.at.path, line, offset + (-newline if newline >= 0 else self.script.at.column)
        )
