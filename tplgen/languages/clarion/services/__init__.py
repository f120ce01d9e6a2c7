"""#SERVICE: work that Clarion's own templates hand to native code in the IDE.

Read in this order:

classes  GenReadABCFiles: the class library, as rows for the ABC chain's symbols
headers  parses one class header
"""

from collections.abc import Mapping, Sequence

from tplgen.diagnostics import error
from tplgen.job import Job
from tplgen.language import Inputs
from tplgen.languages.clarion.services.classes import Row, read_class_library

__all__ = ["Row", "run_service"]


def run_service(name: str, job: Job, inputs: Inputs) -> Mapping[str, Sequence[Row]]:
    """The instances that the service gives to each list. The template has declared the lists it wants."""
    if name.upper() != "GENREADABCFILES":
        raise error(
            f"the service {name} is not available in tplgen",
            hint="the only one is GenReadABCFiles; the others need Clarion's IDE",
        )
    return read_class_library(job, inputs)
