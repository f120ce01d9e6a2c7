"""The built-in symbols that tell of the run rather than of the model."""

from collections.abc import Callable
from typing import Any

from tplgen.languages.clarion.runtime.cursors import BuiltIn
from tplgen.languages.clarion.runtime.files import END_OF_FILE, normalised
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.symbols import SYMBOLS
from tplgen.notation.values import Value, to_text

CONSTANTS: dict[str, Value] = {"TRUE": 1, "FALSE": "", "NULL": ""}


def _value(name: str, get: Callable[[Run], Value] | Value, meaning: str) -> BuiltIn:
    return BuiltIn(name, None, meaning, get if callable(get) else lambda run: get)


def _option(name: str, meaning: str, default: Value = "") -> BuiltIn:
    """What the IDE has in its own settings, a job has in `defines`."""

    def get(run: Run) -> Value:
        value = next((each for key, each in run.job.defines.items() if key.upper() == name.upper()), default)
        if isinstance(value, bool):
            return 1 if value else ""
        return value if isinstance(value, int) else str(value)

    return BuiltIn(name, None, f"{meaning} `defines` can set it.", get)


def _output_file(run: Run) -> Value:
    if run.output_name is None:
        return ""
    run.enter_call()  # `output` may mention this symbol
    name = to_text(run.output_name(run, run.globals))
    run.depth -= 1
    return normalised(name)


def _from_model(run: Run, name: str) -> Value:
    """With no templates to ask, the model's own word stands."""
    symbol = SYMBOLS.get(name.upper())
    subject = run.current(symbol.parent) if symbol and symbol.parent else None
    return "" if symbol is None or subject is None else symbol.get(subject)


def _of_application(name: str, method: str, meaning: str, multi: bool = False) -> BuiltIn:
    """`method` is one of `application.assembly.Assembly`."""

    def get(run: Run) -> Any:
        if run.application is None:
            return () if multi else _from_model(run, name)
        return getattr(run.application, method)()

    return BuiltIn(name, None, meaning, get, multi, lambda template: template.name)


def _addition_symbols(prefix: str, method: str, whose: str) -> list[BuiltIn]:
    instance = f"{prefix}Instance"
    rows: list[tuple[str, Callable[[Any], Value], str]] = [
        ("InstanceDescription", lambda it: it.description(), "Its DESCRIPTION, else its template's."),
        (
            "ParentInstance",
            lambda it: it.required.number if it.required else "",
            "The instance that it requires.",
        ),
        ("PrimaryInstance", lambda it: it.chain()[-1].number, "The first in its chain of requirements."),
        ("OwnerInstance", lambda it: it.element.owner_instance or "", "The global extension that added it."),
    ]
    return [
        _of_application(prefix, method, f"The extension, control and code templates of {whose}.", True),
        BuiltIn(f"{prefix}Type", prefix, "EXTENSION, CONTROL or CODE.", lambda template: template.kind),
        BuiltIn(
            instance, prefix, "Each use of it, by number.", lambda it: it.uses, True, lambda it: it.number
        ),
        *(BuiltIn(prefix + name, instance, meaning, get) for name, get, meaning in rows),
    ]


OPTIONS = (
    _option("UtilityArguments", "Text for a utility."),
    _option("ConditionalGenerate", "1: a template may skip what has not changed.", 1),
    _option("CreateLocalMap", "Empty, or 1 if each module is to have a map of its own."),
    _option("CWVersion", "10000, for Clarion 10.", 10000),
)

STATE_SYMBOLS = (
    _value("True", CONSTANTS["TRUE"], "1."),
    _value("False", CONSTANTS["FALSE"], "Empty."),
    _value("Null", CONSTANTS["NULL"], "Empty."),
    _value("EOF", END_OF_FILE, "What #READ gives after the last line."),
    _value("BytesOutput", lambda run: run.files.current.size, "The characters in the current file so far."),
    _value("OutputOffset", lambda run: run.files.current.size, "The same."),
    _value("OutputIndent", lambda run: len(run.files.current.indent), "The indent in force."),
    _value("OutputColumn", lambda run: run.files.current.column, "The column of the next character."),
    _value("OutputEach", lambda run: run.each, "The name of a plain job's `each` list, if it has one."),
    _value(
        "OutputFile", _output_file, "The file that a plain job's `output` names for the current instances."
    ),
    _value("CommentColumn", lambda run: run.comment_column, "The column of `#<` comments."),
    _value("EmbedID", lambda run: run.embed_point[0], "The current embed point."),
    _value("EmbedDescription", lambda run: run.embed_point[1], "Its description."),
    _value("EmbedParameters", lambda run: run.embed_point[2], "Its instances, with commas between."),
    *OPTIONS,
    _of_application("ModuleChanged", "module_changed", "1 if %Module changed, or its output is missing."),
    _of_application("DictionaryChanged", "dictionary_changed", "1 if the dictionary changed."),
    _of_application(
        "RegistryChanged", "registry_changed", "1 if templates, options or global answers changed."
    ),
    _of_application("ProcedureTemplate", "procedure_template", "The name of %Procedure's template."),
    _of_application("ProcedureToDo", "procedure_to_do", "1 if %Procedure has no template yet."),
    _of_application("ModuleExternal", "module_external", "1 if %Module's template is EXTERNAL."),
    _of_application("ModuleLanguage", "module_language", "The language of %Module's template."),
    _of_application("ProcedureLanguage", "procedure_language", "The language of %Procedure's template."),
    *_addition_symbols("ActiveTemplate", "active_templates", "%Procedure"),
    *_addition_symbols("ApplicationTemplate", "application_templates", "the application"),
    _value("GenerateLongFilenames", 1, "1."),
    _value("Host32", 1, "1."),
    _value("CWRoot", "", "Empty: there is no IDE."),
    _value("Win32", "", "Empty: #RUNDLL is not available."),
    _value("EditProcedure", "", "Empty: there is no editor."),
    _value("EditFilename", "", "Empty: there is no editor."),
    _value("QuickProcedure", "", "Empty: there are no wizards."),
)

BUILT_INS = {**SYMBOLS, **{symbol.name.upper(): symbol for symbol in STATE_SYMBOLS}}
