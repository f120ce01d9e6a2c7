"""Warnings about likely mistakes in a plain template that only a run shows.

Compiled code calls these on the suspicious path alone. They change no output, and use up no steps.
"""

from tplgen.diagnostics import did_you_mean, warning
from tplgen.languages.clarion.runtime.cursors import Cursor
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.symbols import List, Symbol
from tplgen.languages.clarion.runtime.trace import Place
from tplgen.notation.values import Value, add, is_number, to_text

_LONGEST_SHOWN = 40


def note_miss(run: Run, symbol: Symbol, sought: Value = "") -> None:
    """Remember that the template left a list unfixed: by seeking a value that it lacks, or on purpose."""
    run.prepared["missed", symbol] = to_text(sought).strip()


def read_empty(run: Run, place: Place, key: str, purpose: str) -> str:
    """Return the value of a symbol that is empty, with a warning if that is because its list is not fixed.

    A list itself is often tested or saved in that state, so only its use as text gets the warning.
    """
    definition = run.cursors.definitions.get(key)
    if definition is None or (definition.multi and (purpose != "text" or definition.unfixed)):
        return ""
    owner = definition.name if definition.multi else definition.parent
    if owner and (cursor := run.cursors[owner.upper()]).current is None:
        _warn_of_unfixed(run, place, cursor, f"{place.what} is empty here", is_test=purpose == "test")
    return ""


def looped_over(run: Run, place: Place, symbol: List) -> List:
    """Return the list of a #FOR or a JOIN."""
    if isinstance(symbol, Cursor) and symbol.parent and symbol.parent.current is None:
        _warn_of_unfixed(run, place, symbol.parent, f"%{symbol.name} has no instances here", is_test=False)
    return symbol


def _warn_of_unfixed(run: Run, place: Place, cursor: Cursor, effect: str, is_test: bool) -> None:
    if ("warned", place) in run.prepared:
        return
    unfixed = [each for each in cursor.lists() if isinstance(each, Cursor) and each.current is None]
    missed = next((each for each in unfixed if ("missed", each) in run.prepared), None)
    if missed is None:
        loops = " and ".join(f"#FOR(%{each.name})" for each in unfixed)
        can_be_each = not run.job.each and run.job.configuration is not None
        hint = f"put it inside {loops}" + (
            f', or set each = "%{cursor.name}" in the job' if can_be_each else ""
        )
        _warn(run, place, f"{effect}: %{unfixed[0].name} has no current instance", hint)
    elif (sought := run.prepared["missed", missed][:_LONGEST_SHOWN]) and not is_test:
        test = f"test for that with #IF(%{missed.name})"
        near = did_you_mean(sought, map(to_text, missed.values()))
        hint = f"{near} Or {test}" if near else test
        _warn(run, place, f"{effect}: '{sought}' was not found in %{missed.name}", hint)


def checked_sum(run: Run, place: Place, left: Value, right: Value) -> Value:
    """Return `left + right`, with a warning if either is text that is no number."""
    if (_is_words(left) or _is_words(right)) and ("warned", place) not in run.prepared:
        # The message shows no value, so that it is the same, and reported once, for all modules.
        _warn(run, place, "+ adds numbers, so the text here counts as 0", "join text with &")
    return add(left, right)


def _is_words(value: Value) -> bool:
    return type(value) is str and bool(value.strip()) and not is_number(value)


def _warn(run: Run, place: Place, message: str, hint: str) -> None:
    run.prepared["warned", place] = True
    run.host.warn(warning(message, place.location, hint))
