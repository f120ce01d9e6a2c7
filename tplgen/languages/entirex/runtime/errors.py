"""Errors that several parts of the runtime raise."""

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.languages.entirex.template.nodes import Execute


def too_long(location: Location | None = None) -> TplgenError:
    message = f"this string grows beyond the limit of {limits.VALUE_CHARACTERS >> 20} MiB"
    return error(message, location, "look for a loop that never ends")


def wrong_result_count(call: Execute, name: str, returned: int) -> Diagnostic:
    values = "1 value" if returned == 1 else f"{returned} values"
    message = f"{name} returns {values}, but this call receives {len(call.results)}"
    return Diagnostic(
        message, call.location, 'give return ("?A" "&i") one variable for each value of %return'
    )
