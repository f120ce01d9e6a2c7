"""#EXPORT: the model, or a part of it, as text that Clarion and tplgen both read."""

from typing import Literal

from tplgen.model.model import Model
from tplgen.model.procedures import ModuleEntry, ProcedureEntry
from tplgen.readers.clarion.txa_writer import write_application, write_module, write_procedure
from tplgen.readers.clarion.txd_writer import write_dictionary


def export_text(model: Model, subject: ModuleEntry | ProcedureEntry | Literal["dictionary"] | None) -> str:
    """Return `subject` as TXA or TXD, or the whole application if it is None.

    All of it is recorded as read.
    """
    if isinstance(subject, ModuleEntry):
        lines = write_module(subject)
    elif isinstance(subject, ProcedureEntry):
        lines = write_procedure(subject)
    else:
        lines = write_dictionary(model) if subject else write_application(model)
    return "".join(f"{line}\n" for line in lines)
