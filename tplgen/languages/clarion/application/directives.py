"""#GENERATE, #CONTEXT, #EXPORT and #IMPORT."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from tplgen.diagnostics import error
from tplgen.languages.clarion.application.assembly import Assembly, EverythingChanged
from tplgen.languages.clarion.application.units import Unit
from tplgen.languages.clarion.registry import Site
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.syntax.expressions import label
from tplgen.notation.values import Value, to_integer, to_text


def _assembly(run: Run, directive: str) -> Assembly:
    if not isinstance(run.application, Assembly):
        hint = "give the job a model with modules and procedures"
        raise error(f"#{directive} needs an application", hint=hint)
    return run.application


def _entry(run: Run, directive: str, section: str) -> Any:
    if section.upper() == "PROGRAM":
        return run.model.program_entry()
    if section.upper() not in ("MODULE", "PROCEDURE"):
        raise error(f"#{directive} cannot take %{section}", hint="it takes %Program, %Module or %Procedure")
    entry = run.current(section)
    if entry is None:
        raise error(f"%{section} is not fixed", hint=f"use #FOR or #FIX before #{directive}")
    return entry


def _unit(run: Run, directive: str, section: str) -> Unit:
    assembly = _assembly(run, directive)
    entry = _entry(run, directive, section)
    return assembly.procedure(entry) if section.upper() == "PROCEDURE" else assembly.module(entry)


def generate(run: Run, scope: Scope, site: Site) -> None:
    unit = _unit(run, "GENERATE", label(site.statement.arguments[0]))
    # The generated section also sees what the generating one has declared.
    run.fallbacks.embed_scopes.append(scope)
    _assembly(run, "GENERATE").generate(unit)
    run.fallbacks.embed_scopes.pop()


@contextmanager
def context(run: Run, scope: Scope, section: str, instance: Value | None) -> Iterator[Scope]:
    is_global = section.upper() == "APPLICATION"
    unit = _assembly(run, "CONTEXT").root if is_global else _unit(run, "CONTEXT", section)
    number = to_integer(instance or 0)
    component = unit.relative(number, in_application=False)
    if component is None:
        raise error(f"{unit.element.title()} has no template instance {number}")

    def started() -> Scope:
        component.leave(component.enter())
        return component.scope

    # Its #ATSTART may change global symbols, so that runs only if the prompts are not enough.
    entered = component.enter(start=False)
    run.unit = unit
    run.fallbacks.embed_scopes.append(scope)
    run.fallbacks.lazy_scopes.append(started)
    try:
        yield _seen_from(scope, component.scope)
    finally:
        run.fallbacks.lazy_scopes.pop()
        run.fallbacks.embed_scopes.pop()
        component.leave(entered)


def _seen_from(scope: Scope, target: Scope) -> Scope:
    """The target's symbols, and in front of them those of the groups that are in progress."""
    inner = target.inner()
    local: Scope | None = scope
    while local is not None and not local.is_component:
        inner.update({name: symbol for name, symbol in local.items() if name not in inner})
        local = local.parent
    return inner


def export(run: Run, scope: Scope, site: Site) -> None:
    from tplgen.readers.export import export_text

    section = label(site.statement.argument(0))
    subject: Any = None
    if section.upper() in ("DICTIONARY", "DICTIONARYFILE"):
        subject = "dictionary"
    else:
        _assembly(run, "EXPORT")
        if section.upper() not in ("", "APPLICATION"):
            subject = _entry(run, "EXPORT", section)
    run.files.current.verbatim(export_text(run.model, subject))


def import_text(run: Run, scope: Scope, site: Site) -> None:
    from tplgen.readers.merge import import_application

    name = to_text(run.evaluate(site, site.statement.required(0), scope))
    source = run.files.source(name)
    if source is None:
        raise error(f"cannot find {name}", hint="#CREATE it first, or add its folder to include_dirs")
    mode = next((mode for mode in ("REPLACE", "RENAME") if site.statement.has(mode)), "")
    run.model = import_application(run.model, source, mode)
    if run.application is None:
        Assembly(run, EverythingChanged())


APPLICATION_ACTIONS: dict[str, Callable[[Run, Scope, Site], None]] = {
    "GENERATE": generate,
    "EXPORT": export,
    "IMPORT": import_text,
}
