"""Finds every error that can be found without rendering."""

from collections.abc import Callable, Iterator, Sequence

from tplgen.diagnostics import Diagnostic, Location, TplgenError
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.languages.clarion.application.controls import controls_at
from tplgen.languages.clarion.application.defaults import BLOCKS_OF_DEFAULTS, block_at
from tplgen.languages.clarion.compiler.statements import StatementCompiler
from tplgen.languages.clarion.data_symbols import load_data_symbols
from tplgen.languages.clarion.misplaced import misplaced, missing_points
from tplgen.languages.clarion.outline import Outlines, hooks_of
from tplgen.languages.clarion.registry import Part, Registry, Section, Site, parsed_template
from tplgen.languages.clarion.runtime.scopes import unknown_symbol
from tplgen.languages.clarion.runtime.state_symbols import BUILT_INS
from tplgen.readers.defaults import read_block
from tplgen.readers.load import lint_models

_RUN_APART = ("ATSTART", "ATEND", "PREPARE", "RESTRICT")
_MOST_SUGGESTIONS = 50  # each compares a name with thousands


def lint_job(job: Job, inputs: Inputs, syntax_only: bool, open_job: Callable[[], object]) -> list[Diagnostic]:
    if syntax_only:
        found = [each for path in job.templates for each in _syntax_of(path, inputs)]
    else:
        registry = Registry(job, inputs)
        data_names, data_errors = _data_symbols(job, registry, inputs)
        found = [*registry.diagnostics, *misplaced(registry), *data_errors]
        found += _compile_findings(registry, job, data_names)
        order = {path: position for position, path in enumerate(registry.sources)}
        found.sort(
            key=lambda each: (order.get(each.location.path, -1), each.location) if each.location else (-1,)
        )
    found += lint_models(job, inputs, syntax_only)
    if job.configuration and not syntax_only and not any(each.severity == "error" for each in found):
        try:
            open_job()  # checks the job's own keys, and its answers
        except TplgenError as failure:
            found += failure.diagnostics
    return list(dict.fromkeys(found))


def _syntax_of(path: str, inputs: Inputs) -> list[Diagnostic]:
    try:
        return parsed_template(inputs.read(path), inputs).diagnostics(path)
    except TplgenError as failure:
        return [each._replace(location=each.location or Location(path)) for each in failure.diagnostics]


def _data_symbols(job: Job, registry: Registry, inputs: Inputs) -> tuple[list[str], Sequence[Diagnostic]]:
    """Return the data's symbols and its errors. `Fault*` stands for names that cannot be known."""
    try:
        data = load_data_symbols(job, registry, inputs)
    except TplgenError as failure:
        return [f"{name}*" for name in job.data], failure.diagnostics
    return [*(symbol.name for symbol in data.symbols.values()), *(f"{name}*" for name in data.empty)], ()


def _compile_findings(registry: Registry, job: Job, data_names: list[str]) -> Iterator[Diagnostic]:
    """What compiling finds. In a template set it is a warning: another set may supply what is missing."""
    names = [*(symbol.name for symbol in BUILT_INS.values()), *registry.declared.values()]
    names += (name.rstrip("*") for name in data_names)
    defined = {f"%{name.lstrip('%').upper()}" for name in (*job.defines, *data_names)}
    open_ended = tuple(name[:-1] for name in defined if name.endswith("*"))
    sections = [*filter(None, [registry.plain]), *registry.sections]
    suggestions = _MOST_SUGGESTIONS
    for section in sections:
        compiler = StatementCompiler(registry, section.parts[0], section.site.location, {})
        compiler.parts([*section.parts, *_blocks_of(section, registry)])
        found = [*compiler.findings, *_broken_declarations(section, registry)]
        for place in compiler.undeclared:
            if place.what.upper() not in defined and not place.what.upper().startswith(open_ended):
                suggestions -= 1
                known = names if suggestions >= 0 else ()
                unknown = unknown_symbol(place.what, known, place.in_output, job.data)
                found.append(unknown.diagnostics[0]._replace(location=place.location))
        sites = _all_sites(section.parts, registry)
        found += missing_points((site for site in sites if site.statement.name == "AT"), registry)
        for each in found:
            is_downgraded = section.template_set and each.severity == "error"
            yield each._replace(severity="warning") if is_downgraded else each


def _broken_declarations(section: Section, registry: Registry) -> Sequence[Diagnostic]:
    try:
        Outlines(registry).lineage(section)
        for site in registry.expanded(section.parts):
            if site.statement.name in BLOCKS_OF_DEFAULTS and site.statement.raw_lines:
                read_block(block_at(site))
            elif site.statement.name == "CONTROLS":
                controls_at(site)
    except TplgenError as failure:
        return failure.diagnostics
    return ()


def _all_sites(parts: Sequence[Part], registry: Registry) -> Iterator[Site]:
    for site in registry.expanded(parts):
        yield site
        yield from _all_sites([site.inside], registry)


def _blocks_of(section: Section, registry: Registry) -> Iterator[Part]:
    """The blocks that are compiled on their own."""
    for site in _all_sites(section.parts, registry):
        if site.statement.name == "AT":
            yield from (hook.lines for hook in hooks_of(site))
        elif site.statement.name in _RUN_APART:
            yield site.inside
