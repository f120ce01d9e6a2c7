"""What a job's `defines` and `output` mean for xBase."""

import posixpath
import re

from tplgen.diagnostics import Location, UnlocatedError, did_you_mean, error
from tplgen.job import Job, stem
from tplgen.languages.xbase.rewriting.rule_set import RuleSet
from tplgen.languages.xbase.syntax.dialects import DIALECTS
from tplgen.languages.xbase.syntax.scanner import SourceFile
from tplgen.text import Source

_DEFAULT_OUTPUT = "{stem}.ppo"
_PLACEHOLDER = re.compile(r"\{[^{}]*\}")
_PLACEHOLDERS = "use {stem} and {folder}, or {template} in a job that has templates"
_COMMAND_LINE = Location("<command line>")


def starting_rules(job: Job) -> RuleSet:
    """The job's `defines`, each read as a `#define` line is."""
    rules = RuleSet()
    for name, value in job.defines.items():
        location = job.locate(name) or _COMMAND_LINE
        try:
            file = SourceFile(
                Source(location.path, f"#define {name} {_as_code(value)}"), DIALECTS[job.dialect]
            )
            line = file.line_at(1)
            if line.error:
                raise line.error
            assert line.directive
            if line.directive.symbol != name.partition("(")[0] or len(file.lines) > 1:
                raise UnlocatedError(
                    "a define is a name and one line of code", "use letters, digits and _ in the name"
                )
            rule = line.directive.rule
        except UnlocatedError as failure:
            raise error(f"cannot define {name}: {failure.message}", location, failure.hint) from None
        rule.location = location
        rules.define(line.directive.symbol, rule)
    return rules.snapshot()


def _as_code(value: object) -> str:
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if not isinstance(value, str | int | float):
        raise UnlocatedError(
            "its value is not a string, a number or a boolean", "give xBase code, in a string"
        )
    return str(value)


def output_path(job: Job, source: str) -> str:
    """Return the output's path for a source. It is empty, for standard output, on the command line."""
    if job.configuration is None and job.output is None:
        return ""
    values = {"{stem}": stem(source), "{folder}": posixpath.dirname(source) or "."}
    if job.templates:
        values["{template}"] = stem(job.templates[0])

    def fill(placeholder: re.Match[str]) -> str:
        if placeholder[0] not in values:
            hint = did_you_mean(placeholder[0], values, _PLACEHOLDERS)
            raise error(f"output cannot have {placeholder[0]}", job.locate("output"), hint)
        return values[placeholder[0]]

    return _PLACEHOLDER.sub(fill, job.output or _DEFAULT_OUTPUT)
