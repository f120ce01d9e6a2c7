"""Every directive: how it is written and what it does. The parser checks by it, and the docs print it.

In a form, `%name` must be a symbol, `[name]` may be left out, and `...` stands for any further arguments.
"""

from typing import Literal, NamedTuple

Kind = Literal[
    "section",  # runs to the next section
    "block",  # runs to its closer, or to #END
    "raw",  # a block whose lines are not template text
    "branch",  # divides #IF or #CASE
    "statement",
]


class Directive(NamedTuple):
    name: str
    topic: str
    kind: Kind
    arguments: str
    attributes: str
    meaning: str

    @property
    def closer(self) -> str:
        """What ends it, for a block."""
        if self.kind not in ("block", "raw"):
            return ""
        return "ENDAT" if self.name in ("ATSTART", "ATEND") else f"END{self.name}"


# Attributes that only lay out the IDE's dialogs. Sections, prompts and embeds may have them.
DIALOG_ATTRIBUTES = (
    "ADJUST AT CHOICE DESCRIPTION FINISH HIDE HLP HSCROLL ICON INLINE MAP PROMPTAT PROP SECTION SHOW SORT "
    "TREE VSCROLL WHENACCEPTED"
)

PROMPT_TYPES = (
    "CHECK", "COLOR", "COMBO", "COMPONENT", "CONTROL", "DROP", "EDIT", "EMBED", "EMBEDBUTTON", "EXPR",
    "FIELD", "FILE", "FONTDIALOG", "FORMAT", "FROM", "ICON", "KEY", "KEYCODE", "OPENDIALOG", "OPTFIELD",
    "OPTION", "PICTURE", "PROCEDURE", "RADIO", "SAVEDIALOG", "SPIN", "TEXT",
)  # fmt: skip

_ADDITION = (
    "REQ(addition, [order]) PRIORITY(number) FIRST LAST MULTI SINGLE PRIMARY(...) PROCEDURE WINDOW REPORT"
)

# fmt: off
_TOPICS: dict[str, list[tuple[str, Kind, str, str, str]]] = {
    "Sections": [
        ("TEMPLATE", "section", "name, [description]", "FAMILY(...) PRIVATE",
         "Starts a template set."),
        ("SYSTEM", "section", "", "",
         "Runs first, and declares symbols that every template sees."),
        ("APPLICATION", "section", "[description]", "APPLICATION(...) WIZARD(...)",
         "Sets up an application's globals, and drives generation if it calls #GENERATE."),
        ("PROGRAM", "section", "name, [description], [language], [extension]", "",
         "The program's own module."),
        ("MODULE", "section", "name, [description], [language], [extension]", "EXTERNAL",
         "The start of a module."),
        ("PROCEDURE", "section", "name, [description], [language]",
         "PARENT(template) WINDOW REPORT PRIMARY(...) QUICK(...) DEFAULT(...)",
         "A kind of procedure. With PARENT it extends another."),
        ("CODE", "section", "name, [description], [language]", f"{_ADDITION} ROUTINE",
         "Code that a model places at an embed point."),
        ("CONTROL", "section", "name, [description], [language]", f"{_ADDITION} WRAP(...)",
         "Controls of a window or report, and the #AT blocks that serve them."),
        ("EXTENSION", "section", "name, [description], [language]", f"{_ADDITION} APPLICATION([child], ...)",
         "#AT blocks that a model adds to a procedure or to the application."),
        ("UTILITY", "section", "name, [description]", "WIZARD(...) QUICK(...)",
         "What a job's `utility` runs."),
        ("GROUP", "section", "%group, ...", "AUTO PRESERVE",
         "A subroutine. A parameter is `%Name`, `LONG %Name`, `%Name = default`, or `*%Name` by address."),
        ("INCLUDE", "statement", "file", "",
         "Reads another template file in place."),
        ("GENERATE", "statement", "%section", "",
         "Runs the template of %Program, or of the current %Module or %Procedure."),
        ("CONTEXT", "block", "%section, [instance]", "",
         "Works with the symbols and embed points of the application, a module or a procedure."),
        ("RESTRICT", "block", "", "WHERE(condition)",
         "Decides whether a model may use this template."),
        ("ACCEPT", "statement", "", "", "Ends #RESTRICT with yes."),
        ("REJECT", "statement", "", "", "Ends #RESTRICT with no."),
    ],
    "Flow": [
        ("IF", "block", "condition", "", "Runs the first branch whose condition holds."),
        ("ELSIF", "branch", "condition", "", "A further condition of #IF."),
        ("ELSE", "branch", "", "", "The last branch of #IF or #CASE."),
        ("CASE", "block", "value", "", "Runs the first branch that equals the value."),
        ("OF", "branch", "value", "", "A branch of #CASE."),
        ("OROF", "branch", "value", "", "Another way into the branch above."),
        ("FOR", "block", "%list", "WHERE(condition) ORDER(value, ...) REVERSE SEPARATOR(text)",
         "Repeats for each instance of a list. SEPARATOR goes between the rounds that write something."),
        ("LOOP", "block", "",
         "WHILE(condition) UNTIL(condition) TIMES(count) FOR(%counter, first, last) BY(step) SEPARATOR(text)",
         "Repeats."),
        ("BREAK", "statement", "", "", "Leaves the loop, or else the group."),
        ("CYCLE", "statement", "", "", "Starts the loop's next round, or else leaves the group."),
        ("INSERT", "statement", "group, ...", "%result NOINDENT",
         "Runs a group, indenting its lines to this column."),
        ("CALL", "statement", "group, ...", "%result NOINDENT", "Runs a group at the indent in force."),
        ("INVOKE", "statement", "name, ...", "%result NOINDENT",
         "Like #INSERT, with the group's name as a value."),
        ("RETURN", "statement", "[value]", "", "Leaves the group."),
        ("DEFINE", "block", "%macro", "", "Names some lines for #EXPAND."),
        ("EXPAND", "statement", "%macro", "", "Runs the lines of a #DEFINE."),
        ("ERROR", "statement", "message", "", "Reports an error and goes on."),
        ("ASSERT", "statement", "condition, [message]", "", "Reports an error unless the condition holds."),
        ("ABORT", "statement", "", "", "Fails the module at once."),
    ],
    "Symbols": [
        ("DECLARE", "statement", "%symbol, ...", "MULTI UNIQUE SAVE",
         "Declares a symbol. Further arguments are lists that it depends on, and LONG, REAL or STRING."),
        ("EQUATE", "statement", "%symbol, value", "", "Declares a symbol and sets it."),
        ("SET", "statement", "%symbol, value", "", "Sets a symbol."),
        ("CLEAR", "statement", "%symbol", "", "Empties a symbol."),
        ("ADD", "statement", "%list, value, [position]", "", "Adds an instance and fixes the list to it."),
        ("DELETE", "statement", "%list, [position]", "", "Removes an instance, by default the current one."),
        ("DELETEALL", "statement", "%list, value", "", "Removes every instance that equals the value."),
        ("POP", "statement", "%list", "", "Removes the last instance and fixes the new last."),
        ("FREE", "statement", "%list", "", "Removes every instance."),
        ("PURGE", "statement", "%symbol", "", "Empties a symbol for every instance of its parents."),
        ("FIX", "statement", "%list, value", "", "Fixes the instance with this value."),
        ("SELECT", "statement", "%list, position", "", "Fixes the instance at this position."),
        ("FIND", "statement", "%symbol, value, [%limit]", "",
         "Fixes a symbol's parents, below the limit, so that it has this value."),
        ("UNFIX", "statement", "%list", "", "Leaves a list with no current instance."),
        ("ALIAS", "statement", "%alias, %symbol, [instance]", "APPLICATION",
         "Gives a name to a symbol of another template instance."),
        ("TRYALIAS", "statement", "%alias, %symbol, [instance]", "APPLICATION",
         "Like #ALIAS, but does nothing if there is no such symbol."),
    ],
    "Output": [
        ("VERBATIM", "raw", "", "", "Writes its lines as they are. Only #ENDVERBATIM ends it."),
        ("INDENT", "statement", "columns", "", "Changes the indent in force."),
        ("COMMENT", "statement", "column", "", "Sets the column of `#<` comments."),
        ("SUSPEND", "statement", "[name]", "",
         "Holds back `#?` lines until an ordinary line or #RELEASE follows."),
        ("RELEASE", "statement", "", "", "Keeps the lines that are held back."),
        ("RESUME", "statement", "", "", "Ends a #SUSPEND, dropping its lines unless they were released."),
        ("QUERY", "statement", "name, text", "", "Writes a line that is kept if the named #SUSPEND is."),
        ("OUTPUT", "statement", "file", "EACH(%list) FROM(%group) WHERE(condition)",
         "A plain template's `output`, for a job with none; and its `each`, for a job with neither. "
         "With FROM, one more module, which that group writes."),
        ("CREATE", "statement", "file", "ONCE",
         "Starts a file and writes to it. With ONCE, it is written only where there is none."),
        ("OPEN", "statement", "file", "READ", "Goes on writing a file, or opens one for #READ."),
        ("CLOSE", "statement", "[file]", "READ", "Closes a file, by default the current one."),
        ("REDIRECT", "statement", "[file]", "", "Writes to another open file, or to the one before."),
        ("READ", "statement", "%symbol", "", "Reads a line, or %EOF."),
        ("APPEND", "statement", "file", "SECTION([name])",
         "Writes a file's text as it is. If it has several named #SECTIONs, SECTION picks one."),
        ("REPLACE", "statement", "file, source", "", "Gives a file the text of a scratch file."),
        ("REMOVE", "statement", "file", "", "Drops a file that this run wrote."),
        ("SECTION", "block", "[name]", "", "Runs its lines, and names them for #APPEND."),
    ],
    "Embed points": [
        ("EMBED", "statement", "%point, [description]",
         "%instance... WHERE(condition) NOINDENT LABEL PRIORITY(lowest, [highest]) "
         "EDITABLE(opener, [closer]) DATA LEGACY NOORDER PREPARE(...)",
         "A place for #AT blocks and the model's code. EDITABLE keeps what a person types there."),
        ("AT", "block", "%point, ...", "WHERE(condition) PRIORITY(number) FIRST LAST AUTO PRESERVE",
         "Lines for an embed point. Further arguments choose among its instances."),
        ("PRIORITY", "statement", "number", "", "Gives the rest of an #AT another priority."),
        ("ATSTART", "block", "", "", "Runs before the template generates."),
        ("ATEND", "block", "", "", "Runs after the template has generated."),
        ("WHERE", "statement", "point, ...", "", "The embed points at which a #CODE may be placed."),
        ("PREEMBED", "statement", "text, [condition]", "", "A line before each embed point that has code."),
        ("POSTEMBED", "statement", "text, [condition]", "", "A line after each embed point that has code."),
        ("EMPTYEMBED", "statement", "text, [condition]", "", "A line at each embed point that has none."),
    ],
    "Prompts": [
        ("PROMPT", "statement", "text, type, ...",
         "%symbol REQ DEFAULT(...) MULTI(...) UNIQUE SELECTION(...) VALUE(value)",
         "Declares a symbol whose value the model or `defines` gives."),
        ("VALIDATE", "statement", "condition, message", "HINT(text) WARN",
         "Checks the answer to the prompt above. With WARN, a failure is only a warning."),
        ("PREPARE", "block", "", "", "Runs as the prompts are set up."),
        ("BUTTON", "block", "[text], [icon]", "MULTI(%list, ...) FROM(%list, ...) WHERE(condition) REQ",
         "Groups prompts. With MULTI or FROM they have an answer for each instance of a list."),
        ("ENABLE", "block", "condition", "CLEAR", "Prompts that count only while the condition holds."),
        ("BOXED", "block", "[text]", "WHERE(condition) CLEAR", "Groups prompts."),
        ("SHEET", "block", "", "", "Groups tabs."),
        ("TAB", "block", "[text]", "WHERE(condition) CLEAR", "Groups prompts."),
        ("FIELD", "block", "", "WHERE(condition)", "Prompts that have an answer for each control."),
        ("WITH", "block", "%list, value", "", "Adds an instance to a list; the prompts depend on that list."),
        ("DISPLAY", "statement", "[text]", "", "Text for a dialog; no effect."),
        ("IMAGE", "statement", "[file]", "", "A picture for a dialog; no effect."),
    ],
    "Applications": [
        ("DEFAULT", "raw", "", "", "A procedure, as TXA, that supplies what a YAML procedure leaves out."),
        ("LOCALDATA", "raw", "", "", "Data that the template adds to a YAML procedure."),
        ("GLOBALDATA", "raw", "", "", "Data that the template adds to a YAML application."),
        ("WINDOWS", "raw", "", "", "The window of a YAML procedure that has none."),
        ("REPORTS", "raw", "", "", "The report of a YAML procedure that has none."),
        ("PROTOTYPE", "statement", "prototype", "", "The prototype of the template's procedures."),
        ("TYPEMAP", "statement", "equate, type, [type]", "", "Tells LINKNAME the type behind an equate."),
        ("EXPORT", "statement", "[%section]", "", "Writes the application, or a part, as TXA or TXD."),
        ("IMPORT", "statement", "file", "REPLACE RENAME APPLICATION", "Merges a TXA into this run's model."),
        ("PROJECT", "statement", "item", "", "Adds to the project's files, which `--json` lists."),
        ("PDEFINE", "statement", "name, value", "", "Adds to the project's defines, which `--json` lists."),
        ("RUN", "statement", "command", "WAIT", "Starts a program after the outputs are written."),
        ("SERVICE", "statement", "library, name, ...", "RETAIN RELEASE",
         "GenReadABCFiles reads class headers; other services are not available."),
    ],
    "For the IDE": [
        ("CLASS", "statement", "name, [description]", "", "Offers a class of formulas; no effect."),
        ("HELP", "statement", "file", "", "Names a help file; no effect."),
        ("MESSAGE", "statement", "text, [line]", "", "Shows progress; no effect."),
        ("DEBUG", "statement", "value", "", "Switches the IDE's trace; no effect."),
        ("PRINT", "statement", "file, [title]", "", "Not available."),
        ("RUNDLL", "statement", "library, procedure, ...", "RETAIN RELEASE WIN32", "Not available."),
    ],
}
# fmt: on

DIRECTIVES = {row[0]: Directive(row[0], topic, *row[1:]) for topic, rows in _TOPICS.items() for row in rows}
CLOSERS = {"END"} | {directive.closer for directive in DIRECTIVES.values() if directive.closer}
