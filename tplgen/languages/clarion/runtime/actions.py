"""What the simple directives do.

The compiler passes a directive's arguments by its form: a symbol for each `%name`, else a value, and None
for one left out. Attributes arrive as keyword flags.
"""

from collections.abc import Callable, Sequence

from tplgen.diagnostics import Location, error
from tplgen.languages.clarion.runtime.cursors import Cursor
from tplgen.languages.clarion.runtime.lists import DeclaredList, as_declared_list
from tplgen.languages.clarion.runtime.pitfalls import note_miss
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import (
    Dependent,
    Independent,
    List,
    Parent,
    Symbol,
    Variable,
    combined,
)
from tplgen.notation.values import STORES, Value, equal, to_integer, to_length, to_text


class RestrictDecision(Exception):
    """#ACCEPT or #REJECT, on its way out to #RESTRICT."""

    def __init__(self, accepted: bool, location: Location | None) -> None:
        self.accepted = accepted
        self.location = location


# Symbols


def declare(run: Run, scope: Scope, name: str, parents: Sequence[Symbol], kind: str, shape: str) -> Symbol:
    """`shape` is MULTI, UNIQUE or empty. Declaring a name again starts it afresh, unless it is a prompt."""
    existing = scope.get(name.upper())
    if existing is not None and existing.is_prompt:
        return existing
    symbol = scope[name.upper()] = new_symbol(run, name, parents, kind, shape)
    return symbol


def new_symbol(run: Run, name: str, parents: Sequence[Symbol], kind: str, shape: str) -> Symbol:
    if not (shape or parents):
        return Variable(name, "", STORES.get(kind))
    parent: Parent = Independent()
    for each in parents:
        parent = combined(parent, _nearest_list(each))
    if shape:
        return DeclaredList(name, parent, run.budget, shape == "UNIQUE", STORES.get(kind))
    return Dependent(name, parent, run.budget, STORES.get(kind))


def _nearest_list(symbol: Symbol) -> List:
    return symbol.parents()[-1] if not isinstance(symbol, List) and symbol.parents() else symbol.as_list()


def add(run: Run, symbol: Symbol, value: Value, position: Value | None) -> None:
    as_declared_list(symbol).add(value, to_integer(position) if position else 0)


def clear(run: Run, symbol: Symbol) -> None:
    if isinstance(symbol, List):
        select(run, symbol, 0)
    else:
        symbol.set("")


def fix(run: Run, symbol: Symbol, value: Value) -> None:
    if not symbol.as_list().fix(value):
        note_miss(run, symbol, value)


def select(run: Run, symbol: Symbol, position: Value) -> None:
    symbol.as_list().select(to_integer(position))
    if isinstance(symbol, Cursor) and symbol.current is None:
        note_miss(run, symbol)


def delete(run: Run, symbol: Symbol, position: Value | None) -> None:
    instances = as_declared_list(symbol)
    instances.delete(instances.position() if position is None else to_integer(position))


def free(run: Run, symbol: Symbol) -> None:
    if isinstance(symbol, List):
        as_declared_list(symbol).free()
    else:
        symbol.set("")


def find(run: Run, symbol: Symbol, value: Value, limit: Symbol | None) -> None:
    if isinstance(symbol, Cursor) and symbol.definition.find and limit is None:
        if not symbol.find(value):
            note_miss(run, symbol, value)
        elif symbol.parent and symbol.parent.current is None:  # a variable, which has no table
            note_miss(run, symbol.parent)
        return
    lists = symbol.lists() if isinstance(symbol, List) else symbol.parents()
    if not lists:
        symbol.as_list()
    if limit in lists[:-1]:
        lists = lists[lists.index(limit) + 1 :]
    elif limit is lists[-1]:
        lists = lists[-1:]
    elif len(lists) > 1 and lists[0].name == "Procedure" and lists[0].get():
        lists = lists[1:]  # a control is sought in the current procedure only
    # What is under the current parents comes first.
    if not any(_search(lists[start:], symbol, value) for start in reversed(range(len(lists)))):
        lists[-1].select(0)
        note_miss(run, lists[-1], value)


def _search(lists: Sequence[List], symbol: Symbol, value: Value) -> bool:
    if not lists:
        return equal(symbol.get(), value)
    if lists[0] is symbol:
        return lists[0].fix(value)
    return any(_search(lists[1:], symbol, value) for _ in lists[0].each())


def alias(
    run: Run, scope: Scope, new: str, old: str, instance: Value | None, in_application: bool, required: bool
) -> None:
    symbol = None
    if instance is None and not in_application:
        symbol = scope.lookup(old.upper())
    elif run.unit and (owner := run.unit.relative(to_integer(instance or 0), in_application)):
        symbol = owner.scope.lookup(old.upper())
    if symbol is not None:
        scope[new.upper()] = symbol
    elif required:
        whose = "there" if instance is None else f"in template instance {to_integer(instance)} there"
        raise error(f"{whose} is no symbol %{old}", hint="#TRYALIAS does nothing in that case")


# Files


def open_file(run: Run, name: Value, read: bool) -> None:
    if read:
        run.files.open_for_reading(to_text(name))
    else:
        run.files.open(to_text(name))


def append(run: Run, name: Value, section: Value | None) -> None:
    run.files.append(to_text(name), _optional_text(section) or "")


def close(run: Run, name: Value | None, read: bool) -> None:
    text = _optional_text(name)
    if read or (text and run.files.is_reading(text)):
        run.files.close_reading(text)
    else:
        run.files.close(text)


def _optional_text(value: Value | None) -> str | None:
    return None if value is None else to_text(value)


# Layout


def indent(run: Run, columns: Value) -> None:
    to_length(len(run.files.current.indent) + to_integer(columns))
    run.files.current.shift(to_integer(columns))


def comment(run: Run, column: Value) -> None:
    run.comment_column = to_length(column)


# Errors


def report(run: Run, message: Value) -> None:
    text = to_text(message).replace("%%", "%").strip() or "the template reports an error"
    if run.job.template_errors == "warn":
        run.warn(text)
    else:
        run.report_error(text)


def abort(run: Run) -> None:
    raise error("the template stopped with #ABORT")


def decision(accepted: bool) -> Callable[[Run], None]:
    def decide(run: Run) -> None:
        if run.is_restricting:
            raise RestrictDecision(accepted, run.location())
        raise error(f"#{'ACCEPT' if accepted else 'REJECT'} was reached outside #RESTRICT")

    return decide


# The world outside


def project(run: Run, item: Value) -> None:
    if text := to_text(item).strip():
        run.collect("project", text)


def project_define(run: Run, name: Value, value: Value) -> None:
    run.collect("defines", {"name": to_text(name), "value": to_text(value)})


def run_program(run: Run, command: Value) -> None:
    if run.job.allow_run:
        if not run.is_repeating:
            run.host.run_later(to_text(command), run.location())
    elif run.job.template_errors == "warn":
        run.warn("#RUN is not allowed in this job, and is skipped", hint="allow_run = true would start it")
    else:
        hint = 'set allow_run = true if you trust the templates, or template_errors = "warn" to skip it'
        run.report_error("#RUN is not allowed in this job", hint=hint)


def type_map(run: Run, equate: Value, data_type: Value, _in_16_bits: Value | None) -> None:
    run.type_map[to_text(equate).upper()] = to_text(data_type)


def service(run: Run, _library: Value, name: Value, *_arguments: Value) -> None:
    from tplgen.languages.clarion.runtime.service import fill_from_service

    fill_from_service(run, to_text(name))


def unavailable(what: str, hint: str) -> Callable[..., None]:
    def refuse(run: Run, *_arguments: object) -> None:
        raise error(f"{what} is not available", hint=hint)

    return refuse


# The action, and the attributes that it takes as flags.
ACTIONS: dict[str, tuple[Callable[..., object], Sequence[str]]] = {
    "ADD": (add, ()),
    "CLEAR": (clear, ()),
    "DELETE": (delete, ()),
    "DELETEALL": (lambda run, symbol, value: as_declared_list(symbol).delete_all(value), ()),
    "POP": (lambda run, symbol: as_declared_list(symbol).pop(), ()),
    "FREE": (free, ()),
    "PURGE": (lambda run, symbol: symbol.purge(), ()),
    "FIX": (fix, ()),
    "SELECT": (select, ()),
    "UNFIX": (lambda run, symbol: select(run, symbol, 0), ()),
    "FIND": (find, ()),
    "CREATE": (lambda run, name, once: run.files.create(to_text(name), once), ("ONCE",)),
    "OPEN": (open_file, ("READ",)),
    "CLOSE": (close, ("READ",)),
    "REDIRECT": (lambda run, name: run.files.redirect(_optional_text(name)), ()),
    "READ": (lambda run, symbol: symbol.set(run.files.read_line()), ()),
    "REPLACE": (lambda run, name, source: run.files.replace(to_text(name), to_text(source)), ()),
    "REMOVE": (lambda run, name: run.files.remove(to_text(name)), ()),
    "INDENT": (indent, ()),
    "COMMENT": (comment, ()),
    "SUSPEND": (lambda run, name: run.files.current.suspend(_optional_text(name) or ""), ()),
    "RELEASE": (lambda run: run.files.current.release(), ()),
    "RESUME": (lambda run: run.files.current.resume(), ()),
    "QUERY": (lambda run, name, text: run.files.current.query(to_text(name), to_text(text)), ()),
    "ERROR": (report, ()),
    "ABORT": (abort, ()),
    "ACCEPT": (decision(True), ()),
    "REJECT": (decision(False), ()),
    "PROJECT": (project, ()),
    "PDEFINE": (project_define, ()),
    "RUN": (run_program, ()),
    "TYPEMAP": (type_map, ()),
    "SERVICE": (service, ()),
    "PRINT": (unavailable("#PRINT", "tplgen has no printer; remove the line, or guard it with #IF"), ()),
    "RUNDLL": (unavailable("#RUNDLL", "tplgen loads no DLLs; guard the line with #IF(%Win32)"), ()),
}
