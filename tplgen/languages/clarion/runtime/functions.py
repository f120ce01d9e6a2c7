"""The built-in functions that need the state of the run. The pure ones are in `clarion.functions`."""

import posixpath
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from tplgen.diagnostics import error
from tplgen.languages.clarion.functions import FUNCTIONS, Function
from tplgen.languages.clarion.runtime.budget import SLOW_STEPS
from tplgen.languages.clarion.runtime.files import normalised
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.runtime.symbols import List, Symbol
from tplgen.notation.values import Value, to_integer, to_text

_LONGEST_WORD = 200  # NEAREST compares no more characters, as that takes quadratic time


class RunFunction(NamedTuple):
    """`%name` in the signature is passed as a symbol, after the run and the scope."""

    signature: str
    meaning: str
    call: Callable[..., Value] | None  # None where the compiler makes the call itself

    @property
    def form(self) -> Function:
        return Function(self.signature, "", self.meaning)


def _flag(holds: object) -> Value:
    return 1 if holds else ""


def in_list(item: Value, symbol: Symbol) -> Value:
    if isinstance(symbol, List):
        return symbol.position_of(item)
    return FUNCTIONS["INLIST"].call(item, symbol.get())


def _nearest(run: Run, scope: Scope, word: Value, symbol: Symbol) -> Value:
    from difflib import get_close_matches

    candidates = sorted(map(to_text, symbol.as_list().values()))
    text = to_text(word)[:_LONGEST_WORD].lower()
    run.budget.step(SLOW_STEPS + len(candidates))
    spellings = {candidate[:_LONGEST_WORD].lower(): candidate for candidate in candidates}
    return next((spellings[near] for near in get_close_matches(text, spellings, n=1)), "")


def _registered(run: Run, scope: Scope, name: Value) -> Value:
    kinds = ("PROCEDURE", "CONTROL", "EXTENSION", "CODE", "GROUP", "UTILITY", "MODULE", "PROGRAM")
    text = to_text(name)
    found, qualifier = run.registry.find(kinds, text), text.partition("(")[2].rstrip(") ").strip()
    return _flag(found and qualifier.upper() in ("", found.template_set.upper()))


def embed_exists(run: Run, point: str) -> Value:
    return _flag(run.unit and point.upper() in run.embed_points(run.unit))


def _full_name(run: Run, scope: Scope, name: Value, option: Value | None = None) -> Value:
    text = to_text(name)
    if not text.strip():
        return ""
    found = None if to_integer(option or 0) == 2 else run.files.find_input(text)
    # Whether it is read or written next, this name must lead to the same file again.
    return posixpath.relpath(f"/{found}", f"/{run.job.out_dir}") if found else normalised(text)


def _evaluate(run: Run, scope: Scope, text: Value) -> Value:
    run.enter_call()
    run.budget.step(SLOW_STEPS + len(to_text(text)))
    result = run.compiler.text(to_text(text), run.location(), as_lines=False)(run, scope)
    run.depth -= 1
    return result


def _today(run: Run, scope: Scope) -> Value:
    from tplgen.notation.dates import date_of_epoch

    return date_of_epoch(run.host.epoch_seconds())


def _clock(run: Run, scope: Scope) -> Value:
    from tplgen.notation.dates import time_of_epoch

    return time_of_epoch(run.host.epoch_seconds())


def _age(run: Run, scope: Scope, birth: Value, on: Value | None = None) -> Value:
    from tplgen.notation.dates import age

    return age(birth, _today(run, scope) if on is None else on)


def _random(run: Run, scope: Scope, low: Value, high: Value) -> Value:
    from random import Random

    run.random = run.random or Random(run.module)
    first, last = sorted((to_integer(low), to_integer(high)))
    # Of Python's generators, only random() promises the same numbers in every release.
    return first + int(run.random.random() * (last - first + 1))


def _get_ini(
    run: Run,
    scope: Scope,
    section: Value,
    entry: Value,
    default: Value | None = None,
    file: Value | None = None,
) -> Value:
    from tplgen.languages.clarion.functions.text import ini_value

    source = run.files.source(to_text(file or ""))
    return ini_value(source.text if source else "", section, entry, "" if default is None else default)


def _path(run: Run, scope: Scope, path: Value | None = None) -> Value:
    return to_text(path or "") or "."


def call_helper(run: Run, name: str, *arguments: Value | None) -> Value:
    helper = run.registry.helpers[name]
    if run.helpers is None:
        raise error(f"{helper.name}() is not run here", hint="`tplgen generate` runs the job's `functions`")
    run.budget.step(SLOW_STEPS // 20)
    return run.helpers.call(helper, run.host, arguments)


def link_name(run: Run, *arguments: Value) -> Value:
    function = FUNCTIONS["LINKNAME"]
    assert function.cost
    return run.budget.paid_call(function.cost, partial(function.call, type_map=run.type_map), *arguments)


_TABLE = (
    RunFunction("CALL(%group[, ...])", "The value that a group returns; the same as `%Group(...)`.", None),
    RunFunction("INVOKE(name[, ...])", "Like CALL, with the group's name as a value.", None),
    RunFunction("VAREXISTS(%symbol)", "1 if the symbol is declared.", None),
    RunFunction("EXISTS(%point)", "1 if the templates in use have this embed point.", None),
    RunFunction("INLIST(item, %list)", "The position of the item in a list, or 0.", None),
    RunFunction("ITEMS(%list)", "The number of instances of a list.", None),
    RunFunction("INSTANCE(%list)", "The position that a list is fixed to, or 0.", None),
    RunFunction(
        "NEAREST(word, %list)", "The instance that is spelt most like the word, if any is.", _nearest
    ),
    RunFunction(
        "JOIN(%list, separator[, value, condition])",
        "The instances that meet the condition, or a value for each, with the separator between them.",
        None,
    ),
    RunFunction(
        "FIRST([%list])", "1 in the first round of the nearest #FOR, or of that over the list.", None
    ),
    RunFunction("LAST([%list])", "1 in its last round.", None),
    RunFunction("REGISTERED(name)", "1 if the job has a template or group `Name(Set)`.", _registered),
    RunFunction("EVALUATE(text)", "The value of the expression in the text.", _evaluate),
    RunFunction(
        "FILEEXISTS(file)",
        "1 if the project has the file, or this run wrote it.",
        lambda run, scope, name: _flag(run.files.exists(to_text(name))),
    ),
    RunFunction("FULLNAME(file[, option])", "The path of a file, as seen from `out_dir`.", _full_name),
    RunFunction(
        "GETINI(section, entry[, default, file])", "A value from an INI file of the project.", _get_ini
    ),
    RunFunction("PATH([path])", "`.`, since templates see only relative paths.", _path),
    RunFunction("LONGPATH([path])", "The path as it is, or `.`.", _path),
    RunFunction("SHORTPATH([path])", "The path as it is, or `.`.", _path),
    RunFunction("TODAY()", "The date of the fixed clock.", _today),
    RunFunction("CLOCK()", "The time of the fixed clock, in hundredths of a second.", _clock),
    RunFunction("AGE(birth[, date])", "An age in words, on a date or by the fixed clock.", _age),
    RunFunction("RANDOM(low, high)", "A whole number in the range, seeded by the module's name.", _random),
)

RUN_FUNCTIONS = {function.form.name: function for function in _TABLE}
