"""The rules of IDL that its grammar does not express."""

import re
from collections.abc import Iterable, Iterator, Sequence

from tplgen.diagnostics import Diagnostic, Location, did_you_mean, warning
from tplgen.languages.entirex.idl.model import (
    GROUP,
    Definition,
    Library,
    Parameter,
    flattened,
    references,
    structures_by_name,
)

_LONGEST_NAMES = {"library": 128, "program": 128, "structure": 31, "parameter": 31}
_RESERVED = re.compile(
    "ALIGNED|CALLNAT|DATA|DEFINE|END-DEFINE|IMS|IN|INOUT|IS|LIBRARY|OUT|PARAMETER|PROGRAM|RCODE|STRUCT|VERSION"
)
_LIKE_A_TYPE = re.compile(r"(?:[ABKU]V?|[NP]U?)[0-9]+|I[124]|F[48]")
_DIRECTION_WORDS = frozenset(["IN", "OUT", "INOUT"])
_MAX_SUGGESTIONS = 20  # each takes a comparison with every structure
_RENAME = "tplgen accepts it, but EntireX may not; rename it"

_Named = Library | Definition


def invalid_parts(libraries: Sequence[Library]) -> Iterator[Diagnostic]:
    """Yield the errors and warnings about the libraries, definitions and parameters that were parsed."""
    yield from _clashes("library", libraries)
    yield from _clashes_between_libraries(libraries)
    for library in libraries:
        yield from _long_names("library", library)
        yield from _clashes("program", library.programs)
        yield from _clashes("structure", library.structures)
        yield from _undefined_structures(library)
        yield from _cycles(library)
        for definition in library.programs + library.structures:
            yield from _long_names(definition.kind, definition)
            for top in definition.parameters:
                for parameter in flattened([top]):
                    yield from _unportable_name(parameter)
                    yield from _ineffective_attributes(parameter, top)


def missing_parts(libraries: Sequence[Library], path: str) -> Iterator[Diagnostic]:
    """Yield an error for each library, program, parameter or member that is required but missing."""
    if not libraries:
        yield Diagnostic("this file has no library", Location(path, 1), "start it with Library 'NAME' Is")
    for library in libraries:
        if not library.programs:
            hint = "add one, starting with Program 'NAME' Is"
            yield Diagnostic(f"library {library.name} has no program", library.location, hint)
        for definition in library.programs + library.structures:
            yield from _missing_parameters(definition)


def misplacement(first_member: Parameter, parent: Parameter | None) -> Diagnostic | None:
    """Return the error, if any, in having this parameter as the first member of `parent`."""
    name, level = first_member.name, first_member.level
    if parent and parent.type.code != GROUP:
        hint = f"give it level {parent.level}, or remove the type of {parent.name}"
        return Diagnostic(f"{name} is under {parent.name}, which is not a group", first_member.location, hint)
    due = parent.level + 1 if parent else 1
    if level != due:
        return Diagnostic(f"{name} skips to level {level}", first_member.location, f"give it level {due}")
    return None


def _missing_parameters(definition: Definition) -> Iterator[Diagnostic]:
    subject = f"{definition.kind} {definition.name}"
    if not definition.parameters:
        yield Diagnostic(f"{subject} has no parameter", definition.location, "add one, such as 1 Code (I4)")
    elif all("IMS" in parameter.attributes for parameter in definition.parameters):
        hint = "add a parameter of level 1 without IMS"
        yield Diagnostic(f"{subject} has only IMS parameters", definition.location, hint)
    for parameter in flattened(definition.parameters):
        if parameter.type.code == GROUP and not parameter.members:
            hint = f"give it a type, such as (A8), or members of level {parameter.level + 1}"
            yield Diagnostic(f"group {parameter.name} has no members", parameter.location, hint)


def _repeats(things: Iterable[_Named]) -> Iterator[tuple[str, _Named, _Named]]:
    """Each name or alias that an earlier thing has too, with the later thing and the earlier."""
    owners: dict[str, _Named] = {}
    for thing in things:
        names = filter(None, (thing.name, thing.alias))
        repeated = [name for name in names if owners.setdefault(name.casefold(), thing) is not thing]
        if repeated:
            yield repeated[0], thing, owners[repeated[0].casefold()]


def _clashes(kind: str, things: Iterable[_Named]) -> Iterator[Diagnostic]:
    for name, later, earlier in _repeats(things):
        message = f"the {kind} on line {earlier.location.line} is already called {name}"
        yield Diagnostic(message, later.location, "names and aliases must differ by more than letter case")


def _clashes_between_libraries(libraries: Sequence[Library]) -> Iterator[Diagnostic]:
    homes = {
        definition.location: library
        for library in libraries
        for definition in library.programs + library.structures
    }
    programs = [program for library in libraries for program in library.programs]
    structures = [structure for library in libraries for structure in library.structures]
    for name, later, earlier in (*_repeats(programs), *_repeats(structures)):
        if (home := homes[earlier.location]) is not homes[later.location]:
            yield warning(f"library {home.name} has a {name} too", later.location, _RENAME)


def _undefined_structures(library: Library) -> Iterator[Diagnostic]:
    structures = structures_by_name(library)
    undefined = (
        parameter
        for definition in library.programs + library.structures
        for parameter in references(definition)
        if parameter.type.structure.casefold() not in structures
    )
    for number, parameter in enumerate(undefined):
        name = parameter.type.structure
        hint = f"define it in this library, with Struct '{name}' Is"
        if number < _MAX_SUGGESTIONS:
            hint = did_you_mean(name, (structure.name for structure in library.structures), hint)
        yield Diagnostic(f"library {library.name} has no structure {name}", parameter.location, hint)


def _cycles(library: Library) -> Iterator[Diagnostic]:
    """A depth-first search. `entered` holds the structures on its path, and their references to follow."""
    structures = structures_by_name(library)
    unvisited = dict(structures)
    for start in structures:
        entered = {start: references(unvisited.pop(start))} if start in unvisited else {}
        while entered:
            owner, waiting = next(reversed(entered.items()))
            reference = next(waiting, None)
            if reference is None:
                del entered[owner]
            elif (target := reference.type.structure.casefold()) in unvisited:
                entered[target] = references(unvisited.pop(target))
            elif target in entered:
                through = f", through {structures[owner].name}" if owner != target else ""
                message = f"structure {structures[target].name} contains itself{through}"
                yield Diagnostic(message, reference.location, "remove this reference")


def _long_names(kind: str, thing: _Named) -> Iterator[Diagnostic]:
    longest = _LONGEST_NAMES[kind]
    if max(len(thing.name), len(thing.alias)) > longest:
        yield warning(f"this {kind}'s name has more than {longest} characters", thing.location, _RENAME)


def _unportable_name(parameter: Parameter) -> Iterator[Diagnostic]:
    name, longest = parameter.name, _LONGEST_NAMES["parameter"]
    if len(name) > longest:
        yield warning(
            f"this parameter's name has more than {longest} characters", parameter.location, _RENAME
        )
    elif _RESERVED.fullmatch(name.upper()):
        yield warning(f"{name} is a reserved word of IDL", parameter.location, _RENAME)
    elif _LIKE_A_TYPE.fullmatch(name.upper()):
        yield warning(f"the name {name} looks like a type", parameter.location, _RENAME)


def _ineffective_attributes(parameter: Parameter, top: Parameter) -> Iterator[Diagnostic]:
    name, location, attributes = parameter.name, parameter.location, parameter.attributes
    hint = f"members take it from {top.name}, on level 1"
    if _DIRECTION_WORDS.intersection(attributes) and parameter.direction != top.direction:
        yield warning(f"the direction of {name} has no effect: it is {top.direction}", location, hint)
    if "IMS" in attributes and "IMS" not in top.attributes:
        yield warning(f"IMS has no effect on {name}", location, hint)
    if "CHOICE" in attributes:
        hint = "no substitution sequence shows it, so templates see all the members"
        yield warning(f"Choice has no effect on {name}", location, hint)
