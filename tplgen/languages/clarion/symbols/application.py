"""The symbols of the application, its modules and its global data."""

from collections.abc import Sequence

from tplgen.languages.clarion.symbols.fields import variable_symbols
from tplgen.languages.clarion.symbols.table import Row, Scope, flag, listing, stamp_rows, values
from tplgen.model.dictionary import Field
from tplgen.model.procedures import ModuleEntry
from tplgen.model.project import Project


def _project(scope: Scope) -> Project:
    return scope.model.application().settings


def _program(scope: Scope) -> str:
    program = scope.model.program_entry()
    return program.name if program else ""


def _global_data(scope: Scope) -> Sequence[Field]:
    """The dictionary's variables come first, so that the application's can be declared like them."""
    tables = scope.model.tables.listed("GLOBAL")
    in_dictionary = [field for table in tables for field in table.read().columns]
    return in_dictionary + scope.model.application().variables + scope.model.program().variables


def _module_data(module: ModuleEntry) -> Sequence[Field]:
    """The program's variables are the global data instead."""
    return () if module.is_program else module.read().variables


def _extension(name: str) -> str:
    base, dot, extension = name.rpartition(".")
    return dot + extension if base and "/" not in extension else ""


_APPLICATION_ROWS: list[Row] = [
    ("Application", "name", "The application's name."),
    ("FirstProcedure", "first_procedure", "The procedure that runs first."),
    ("HelpFile", "help_file", "Its help file."),
]

_PROJECT_ROWS: list[Row] = [
    ("ProgramExtension", "extension", "EXE, DLL or LIB."),
    ("ProjectTarget", "target", "The file that the project builds."),
    ("ProjectNameSpace", "namespace", "The project's namespace."),
    ("ApplicationDebug", flag("debug"), "1 if it is built for debugging."),
    (
        "ApplicationLocalLibrary",
        flag(lambda it: it.runtime == "LIB"),
        "1 if the run-time library is linked in.",
    ),
    (
        "ApplicationExternalLibrary",
        flag(lambda it: it.runtime == "OWNDLL"),
        "1 if a DLL of its own has that.",
    ),
    ("Target32", flag("is_32_bit"), "1 unless the project is a 16-bit one."),
]

_GLOBAL_DATA_ROWS: list[Row] = [
    ("GlobalDataInDictionary", flag("table"), "1 if the dictionary declares it."),
    (
        "GlobalDataLast",
        flag(lambda field: field.table and field.table.last),
        "1 if it is to be declared last.",
    ),
]

_MODULE_NAME_ROWS: list[Row] = [
    (
        "ModuleBase",
        lambda module: module.name.removesuffix(_extension(module.name)),
        "Its name without extension.",
    ),
    ("ModuleExtension", lambda module: _extension(module.name), "Its extension, with the dot."),
]

_MODULE_ROWS: list[Row] = [
    ("ModuleTemplate", "template", "Its template, as the model spells it: `Name(Set)` in an export."),
    ("ModuleDescription", "description", "Its description."),
    ("ModuleInclude", "include", "The file that holds its prototypes."),
    ("ModuleReadOnly", flag("read_only"), "1 if it is marked read-only."),
]

APPLICATION_SYMBOLS = [
    *values(None, _APPLICATION_ROWS, of=lambda scope: scope.model.application()),
    *values(None, [("Program", _program, "The name of the main module.")]),
    *values(None, stamp_rows("Program", lambda scope, key: scope.model.application_stamp(key))),
    *values(None, _PROJECT_ROWS, of=_project),
    *variable_symbols("GlobalData", None, _global_data, "The global variables."),
    *values("GlobalData", _GLOBAL_DATA_ROWS),
    listing(
        "Module",
        None,
        lambda scope: scope.model.modules(),
        "The modules, the main one first.",
        "name",
        shortcut=lambda scope, name: scope.model.module(name),
    ),
    *values("Module", _MODULE_NAME_ROWS),
    *values("Module", _MODULE_ROWS, of=ModuleEntry.read),
    listing("ModuleProcedure", "Module", ModuleEntry.procedures, "The module's procedures.", "name"),
    listing("MapItem", "Module", ModuleEntry.procedures, "The same.", "name"),
    *variable_symbols("ModuleData", "Module", _module_data, "The module's variables."),
]
