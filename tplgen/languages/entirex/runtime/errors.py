"""Errors that several parts of the runtime raise or pass on."""

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.languages.entirex.template.nodes import Execute


def too_long(location: Location | None = None) -> TplgenError:
    message = f"this string grows beyond the limit of {limits.VALUE_CHARACTERS >> 20} MiB"
    return error(message, location, "look for a loop that never ends")


def located(failure: TplgenError, location: Location) -> TplgenError:
    """The error, placed here unless it has a place."""
    if all(found.location for found in failure.diagnostics):
        return failure
    return TplgenError(
        *(found._replace(location=found.location or location) for found in failure.diagnostics)
    )


def wrong_result_count(call: Execute, name: str, returned: int) -> Diagnostic:
    values = "1 value" if returned == 1 else f"{returned} values"
    message = f"{name} returns {values}, but this call receives {len(call.results)}"
    return Diagnostic(
        message, call.location, 'give return ("?A" "&i") one variable for each value of %return'
    )
