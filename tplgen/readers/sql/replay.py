"""Runs scripts against a catalog, and collects their errors.

DDL may also run indirectly: in a DO block, in a routine that is called, or from a string. It is applied
where its text is known, and reported where it is not. Conditions are not evaluated: what stands under one is
applied where it fits the catalog.
"""

import re
from collections.abc import Callable, Sequence

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.readers.sql import routines
from tplgen.readers.sql.catalog.catalog import Catalog
from tplgen.readers.sql.catalog.objects import MismatchError
from tplgen.readers.sql.gaps import gap_warnings, gaps_of, names_of
from tplgen.readers.sql.statements.dispatch import apply_ddl, may_change_model
from tplgen.readers.sql.statements.tables import select_into
from tplgen.readers.sql.syntax.expressions import split
from tplgen.readers.sql.syntax.lexer import Token
from tplgen.readers.sql.syntax.scanner import Statement, find_statements
from tplgen.readers.sql.syntax.strings import UNKNOWN, Variables
from tplgen.readers.sql.syntax.tokens import Tokens
from tplgen.text import Source

_MAX_ERRORS = 20  # beyond that they follow from one another, or from a wrong dialect
_MAX_DEPTH = 20  # of blocks, calls and strings within one another
_MAX_CALLS = 1000  # that one statement of a script may lead to
_WRITE_PLAINLY = "if it changes tables, write that as a plain statement"
_QUERY_DOES_MORE = re.compile(r"\bINTO\b|@\w+\s*[:+]?=|\\gexec|GeometryColumn", re.IGNORECASE)
_VERB_ON_UNKNOWN = re.compile(
    rf"^[\s;{UNKNOWN}]*{UNKNOWN}[\s;]*$|(?:^|;)\s*(?:CREATE|ALTER|DROP)\s+{UNKNOWN}", re.IGNORECASE
)
_POSTGIS_DDL = ("ADDGEOMETRYCOLUMN", "DROPGEOMETRYCOLUMN")


def replay(scripts: Sequence[Source], catalog: Catalog) -> None:
    """Apply the scripts. Between two scripts, all state is in the catalog."""
    errors: list[Diagnostic] = []
    for script in scripts:
        Runner(catalog, errors).run(Statement(script.text, Location(script.path, 1)))
        catalog.end_script()
        if len(errors) >= _MAX_ERRORS:
            break
    if errors:
        tables = list(catalog.tables.values())
        gaps = [found for table in tables if (found := gaps_of(table, catalog, is_in_model=False))]
        raise TplgenError(*errors[:_MAX_ERRORS], *gap_warnings(gaps, names_of(tables)))


class Runner:
    """Runs one script. It has a method for each kind of statement that the scanner finds."""

    def __init__(self, catalog: Catalog, errors: list[Diagnostic]) -> None:
        self.catalog = catalog
        self.errors = errors
        self.variables = Variables(catalog.dialect)
        self.stack: list[Statement] = []  # the script, and the blocks, bodies and strings that are running
        self.routines: list[Statement] = []  # the definitions of those that are running
        self.calls = 0

    def run(self, script: Statement) -> None:
        if len(self.stack) > _MAX_DEPTH:
            self.catalog.warn_not_applied(
                "this is nested too deeply to be applied", script.at, _WRITE_PLAINLY
            )
            return
        self.stack.append(script)
        try:
            for statement in find_statements(script, self.catalog.dialect):
                self._apply(statement)
                if len(self.errors) >= _MAX_ERRORS:
                    break
        except TplgenError as failure:
            self._report(failure, is_error=self._is_direct())
        finally:
            self.stack.pop()

    def apply_from(self, script: Statement, statement: Statement) -> None:
        """Apply one statement of a script, as `run` would."""
        self.stack.append(script)
        self._apply(statement)
        self.stack.pop()

    def _apply(self, statement: Statement) -> None:
        if len(self.stack) == 1:
            self.calls = 0
        handle: Callable[[Statement], None] = getattr(self, f"_on_{statement.kind}")
        try:
            handle(statement)
        except MismatchError as failure:
            if self.catalog.whole and not statement.conditional:
                is_sure = not (self.catalog.is_incomplete or (failure.table and failure.table.is_uncertain))
                self._report(failure, is_error=is_sure and self._is_direct())
        except TplgenError as failure:
            if statement.kind not in (
                "query",
                "assignment",
                "fetch",
            ):  # the scanner only guesses at their ends
                self._report(failure, is_error=statement.kind in ("ddl", "block") and self._is_direct())

    def _is_direct(self) -> bool:
        """True outside strings and routines. Within those, a condition may rule out what cannot be read."""
        return not (self.routines or any(script.is_computed for script in self.stack))

    def _report(self, failure: TplgenError, is_error: bool) -> None:
        dialect = self.catalog.dialect
        for it in failure.diagnostics:
            if dialect.guessed and not isinstance(failure, MismatchError):
                advice = f"if this is not {dialect.name} SQL, set the job's `dialect`"
                it = it._replace(hint=f"{it.hint}{' ' if it.hint.endswith('?') else '; '}{advice}")
            if is_error:
                self.errors.append(it)
            else:
                at = it.location or self.stack[-1].at
                self.catalog.warn_not_applied(f"{it.message}, so this is not applied", at, it.hint)

    def _tokens(self, statement: Statement) -> Tokens:
        return Tokens.of(statement, self.catalog.dialect)

    def _on_ddl(self, statement: Statement) -> None:
        apply_ddl(self._tokens(statement), self.catalog)

    def _on_include(self, statement: Statement) -> None:
        hint = "if it defines tables, add it to the job's models"
        self.catalog.warn("this file is not followed", statement.at, hint)

    # Routines

    def _on_routine(self, statement: Statement) -> None:
        routines.define_routine(statement, self.catalog)

    def _on_block(self, statement: Statement) -> None:
        if self.catalog.dialect.name == "mysql":
            self.run(statement.part(len("BEGIN"), len(statement.text), "body")._replace(conditional=True))
        elif body := routines.quoted_body(self._tokens(statement)):
            self._run_with(body, Variables(self.catalog.dialect))
        else:
            self.catalog.warn_not_applied(
                "a block in this language is not applied", statement.at, _WRITE_PLAINLY
            )

    def _on_call(self, statement: Statement) -> None:
        tokens = self._tokens(statement)
        tokens.expect("CALL")
        name = tokens.qualified("a procedure's name").name.text
        inner = list(tokens.brackets()) if tokens.sees("(") else []
        self._call_procedure(name, split(inner, ",") if inner else [], statement.at)

    def _call_procedure(self, name: str, arguments: Sequence[Sequence[Token]], at: Location) -> None:
        if name.upper() in self.catalog.routines:
            self._call(name, arguments, at)
        elif self.catalog.whole and not name.lower().startswith(("sp_", "xp_")):
            self.catalog.warn_not_applied(
                f"no script creates {name}, so this call is not applied", at, _WRITE_PLAINLY
            )

    def _call_functions(self, tokens: Sequence[Token], statement: Statement) -> None:
        for name, arguments in routines.calls_in(tokens):
            at = statement.locate(name.start)
            if name.keyword in _POSTGIS_DDL:
                self.catalog.warn_not_applied(f"{name.text} is not applied", at, _WRITE_PLAINLY)
            self._call(name.text, arguments, at)

    def _call(self, name: str, arguments: Sequence[Sequence[Token]], at: Location) -> None:
        routine = self.catalog.find_routine(name, len(arguments))
        if routine is None or routine.definition is None or routine.definition in self.routines:
            return
        self.calls += 1
        definition = (
            routines.read_definition(routine.definition, self.catalog) if self.calls < _MAX_CALLS else None
        )
        if definition is None or definition.body is None:
            if self.calls <= _MAX_CALLS:
                self.catalog.warn_not_applied(f"this call of {name} is not applied", at, _WRITE_PLAINLY)
            return
        # MySQL's @variables belong to the session.
        variables = (
            self.variables if self.catalog.dialect.name == "mysql" else Variables(self.catalog.dialect)
        )
        routines.bind_arguments(definition.parameters, arguments, self.variables, variables)
        self.routines.append(routine.definition)
        try:
            self._run_with(definition.body, variables)
        finally:
            self.routines.pop()

    def _run_with(self, body: Statement, variables: Variables) -> None:
        outer, self.variables = self.variables, variables
        try:
            self.run(body)
        finally:
            self.variables = outer

    # Variables

    def _on_query(self, statement: Statement) -> None:
        if not (
            _QUERY_DOES_MORE.search(statement.text) or routines.calls_routine(statement.text, self.catalog)
        ):
            return
        tokens = self._tokens(statement)
        self._call_functions(list(tokens), statement)
        ahead = tokens.copy()
        ahead.next()
        selected = ahead.until(["INTO", "FROM", "\\"])
        if tokens.ends_with("GEXEC"):
            self._execute(
                self.variables.evaluate(list(selected.until(["WHERE"]))), statement._replace(conditional=True)
            )
            return
        ahead.until(["INTO"])
        if not ahead.take("INTO STRICT", "INTO"):
            self._assign_each(selected)
        elif self._into_creates_table() and not ahead.peek().text.startswith("@"):
            select_into(tokens, self.catalog)
        else:
            for target, value in zip(ahead.items(), selected.items(), strict=False):
                self.variables.assign(target.peek().text, self.variables.evaluate(list(value)))

    def _into_creates_table(self) -> bool:
        dialect = self.catalog.dialect.name
        return dialect == "sqlserver" or (dialect != "mysql" and self.stack[-1].kind == "script")

    def _on_assignment(self, statement: Statement) -> None:
        tokens = self._tokens(statement)
        self._call_functions(list(tokens), statement)
        self._assign_each(tokens)

    def _assign_each(self, tokens: Tokens) -> None:
        """Apply a list of `name = value`. In a declaration, a type stands after the name."""
        for item in tokens.items():
            if item.take("TOP"):
                item.next()
            name = item.next().text
            appends = item.until(["=", ":=", "DEFAULT"]).ends_with("+")
            if item.take("=", ":=", "DEFAULT"):
                value = list(item)
                starts = self.variables.read(name) if appends else [""]
                self.variables.assign(
                    name, [start + text for start in starts for text in self.variables.evaluate(value)]
                )

    def _on_fetch(self, statement: Statement) -> None:
        for token in self._tokens(statement):
            self.variables.bind(token.text, [UNKNOWN])

    # Strings

    def _on_execute(self, statement: Statement) -> None:
        tokens, variables = self._tokens(statement), self.variables
        if tokens.take("PREPARE"):
            name = tokens.name()
            tokens.expect("FROM")
            variables.bind(f"prepared {name}", variables.evaluate(list(tokens)))
            return
        is_immediate = tokens.take("EXECUTE IMMEDIATE", "EXECUTE", "EXEC") == "EXECUTE IMMEDIATE"
        dialect = self.catalog.dialect.name
        if dialect == "mysql" and not is_immediate:
            self._execute(variables.read(f"prepared {tokens.name()}"), statement)
        elif dialect == "sqlserver" and not tokens.sees("("):
            self._execute_procedure(tokens, statement)
        else:
            self._execute(variables.evaluate(list(tokens.until(["INTO", "USING"]))), statement)

    def _execute_procedure(self, tokens: Tokens, statement: Statement) -> None:
        if tokens.peek(1).keyword == "=":  # a variable for its status
            tokens.until(["="])
            tokens.next()
        name = tokens.qualified("a procedure's name").name.text
        arguments = [list(item) for item in tokens.items()]
        if name.lower() == "sp_executesql" and arguments:
            self._execute(self.variables.evaluate(split(arguments[0], "=")[-1]), statement)
        else:
            self._call_procedure(name, arguments, statement.at)

    def _execute(self, texts: Sequence[str], statement: Statement) -> None:
        """Apply the one text that may change tables, if all of it is known. Otherwise report it."""
        conditional = statement.conditional or len(texts) > 1
        scripts = [Statement(text, statement.at, conditional, is_computed=True) for text in texts]
        relevant = [script for script in scripts if self._matters(script)]
        if len(relevant) == 1 and UNKNOWN not in relevant[0].text:
            self.run(relevant[0])
        elif relevant:
            message = "this SQL is put together when the script runs, so it is not applied"
            self.catalog.warn_not_applied(message, statement.at, _WRITE_PLAINLY)

    def _matters(self, script: Statement) -> bool:
        """True if a string holds something to apply, or might once its unknown parts are filled in."""
        if _VERB_ON_UNKNOWN.search(script.text):
            return True
        is_known = UNKNOWN not in script.text
        try:
            for it in find_statements(script, self.catalog.dialect):
                if it.kind == "ddl":
                    if is_known or may_change_model(self._tokens(it), self.catalog):
                        return True
                elif (
                    it.kind in ("block", "call", "execute")
                    or (is_known and it.kind == "routine")
                    or (it.kind == "query" and routines.calls_routine(it.text, self.catalog))
                ):
                    return True
        except TplgenError:
            return True
        return False
