"""Functions that need Clarion's IDE or the state of the machine. Templates that hold them still load."""

from collections.abc import Callable
from typing import NoReturn

from tplgen.diagnostics import error
from tplgen.notation.values import Value


def _refusal(name: str, hint: str) -> Callable[..., NoReturn]:
    def refuse(*_arguments: Value | None) -> NoReturn:
        raise error(f"{name} is not available in tplgen", hint=hint)

    return refuse


address = _refusal("ADDRESS", "to let a group change a symbol, declare the parameter as *%Name")
font_dialog = _refusal("FONTDIALOG", "there are no dialogs: answer the font's prompts in the model")
memory = _refusal("MEMORY", "outputs must not depend on the machine: pass the figure in the job's defines")
put_ini = _refusal("PUTINI", "write the file with #CREATE, or keep the value in a SAVE symbol")
