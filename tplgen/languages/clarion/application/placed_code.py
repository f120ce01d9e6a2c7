"""The code that a model places at embed points."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import zip_longest

from tplgen.diagnostics import Location, TplgenError
from tplgen.language import Origin
from tplgen.languages.clarion.application.components import Addition
from tplgen.languages.clarion.hints import nearest_or_all
from tplgen.languages.clarion.outline import section_priority
from tplgen.languages.clarion.runtime.run import Run
from tplgen.languages.clarion.runtime.scopes import Scope
from tplgen.languages.clarion.syntax.expressions import PointRange, label
from tplgen.model.application import Embed

_LINES_ABOVE_CODE = 8  # a TXA has the embed's properties there


class PlacedCode:
    """Source, a call, or a code template. It implements `ModelCode`."""

    def __init__(self, run: Run, embed: Embed, template: Addition | None) -> None:
        self.embed = embed
        self.instances: Sequence[str] = embed.instances
        self.priority = embed.priority
        if template and "priority" not in vars(embed):
            self.priority = section_priority(template.section)
        self.is_written = False
        self._run = run
        self._template = template

    def write(self, scope: Scope) -> None:
        self.is_written = True
        run, embed = self._run, self.embed
        if self._template:
            self._write_template(self._template)
        elif embed.instance:
            run.report_error(
                f"there is no code template with the number {embed.instance}", embed.locate("instance")
            )
        elif embed.template_source:
            where = embed.locate("source") or Location("")
            run.compiler.text(embed.source, where, as_lines=True)(run, scope)
        elif text := embed.call or embed.source:
            lines = text.removesuffix("\n").split("\n")
            origins = self._origins(lines) if run.host.tracing else []
            for line, origin in zip_longest(lines, origins):
                run.files.current.source_line(line, not embed.label, origin)

    def _origins(self, lines: Sequence[str]) -> list[Origin]:
        where = self.embed.locate("call" if self.embed.call else "source")
        if where is None:
            return []
        calls, title = self._run.diagnostic("").calls, self.embed.title()
        return [Origin(location, calls, title) for location in self._locations(lines, where)]

    def _locations(self, lines: Sequence[str], key: Location) -> list[Location]:
        """The model locates only the key. Code that is written as a block stands a little below it."""
        wanted = [line.strip() for line in lines]
        with suppress(TplgenError):  # it may come from a file that this run wrote
            below = self._run.host.read(key.path).text.split("\n")[key.line :]
            for skipped in range(_LINES_ABOVE_CODE):
                if [line.strip() for line in below[skipped : skipped + len(lines)]] == wanted:
                    return [Location(key.path, key.line + 1 + skipped + index) for index in range(len(lines))]
        return [key] * len(lines)

    def _write_template(self, template: Addition) -> None:
        run = self._run
        entered = template.enter()
        if not template.element.exported:
            self._check_point(template)
            template.check_restrictions()
        writer = run.files.current
        outdent = len(writer.indent) if template.section.header.has("ROUTINE") else 0
        writer.shift(-outdent)
        run.compiler.section(template.section)(run, template.scope)
        writer.shift(outdent)
        template.leave(entered)

    def _check_point(self, template: Addition) -> None:
        sites = template.outline.sites("WHERE")
        order = list(self._run.embed_points(template.owner))
        allowed: list[str] = []
        for each in (argument for site in sites for argument in site.statement.arguments if argument):
            ends = [each.first, each.last] if isinstance(each, PointRange) else [label(each)]
            ends = [name.upper() for name in ends]
            positions = [order.index(name) for name in ends if name in order]
            allowed += order[min(positions) : max(positions) + 1] if len(positions) == 2 else ends
        if sites and self.embed.at.upper() not in allowed:
            message = f"{template.section.title} cannot be placed at {self.embed.at}"
            self._run.report_error(message, self.embed.locate("at"), f"see its #WHERE at {sites[0].location}")

    def report_unwritten(self, points: Mapping[str, str], exported: bool) -> None:
        """An export may hold orphaned code, which the IDE lists and does not generate."""
        embed, run = self.embed, self._run
        if embed.at.upper() not in points:
            hint = nearest_or_all(embed.at, points.values())
            if embed.at.upper() in run.registry.points:
                hint = "move the code to the procedure, module or program whose template has that point"
            report = run.warn if exported else run.report_error
            report(
                f"there is no embed point {embed.at}, so this code is not generated", embed.locate("at"), hint
            )
        else:
            instances = f" for {', '.join(embed.instances)}" if embed.instances else ""
            message = f"the embed point {embed.at} is never reached{instances}, so this code is not generated"
            run.warn(message, embed.locate("at"), "check its instances, and the answers that switch it on")
