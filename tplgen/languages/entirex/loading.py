"""Finds and loads IDL files and templates. Only a parse that the cache lacks imports lark."""

import posixpath
from collections.abc import Iterator
from functools import partial
from typing import cast

from tplgen import limits
from tplgen.diagnostics import Diagnostic, Location, TplgenError, error
from tplgen.job import stem
from tplgen.language import Inputs, Json
from tplgen.languages.entirex.idl import model
from tplgen.languages.entirex.serialization import from_json, to_json
from tplgen.languages.entirex.settings import Settings
from tplgen.languages.entirex.template import nodes
from tplgen.languages.entirex.template.nodes import Template
from tplgen.text import Source


def load_idl(inputs: Inputs, path: str) -> model.IdlFile:
    source = inputs.read(path)

    def load() -> model.IdlFile:
        return cast(model.IdlFile, from_json(inputs.parsed(source, "entirex-idl", _parse_idl), model))

    return inputs.memo(("entirex-idl", source.path, source.digest), load)


def load_template(inputs: Inputs, path: str, switches: frozenset[str]) -> Template:
    source = inputs.read(path)
    kind = " ".join(["entirex-template", *sorted(switches)])

    def load() -> Template:
        return cast(
            Template, from_json(inputs.parsed(source, kind, partial(_parse_template, switches)), nodes)
        )

    return inputs.memo((kind, source.path, source.digest), load)


def _parse_idl(source: Source) -> Json:
    from tplgen.languages.entirex.idl.parser import parse_idl

    return to_json(parse_idl(source))


def _parse_template(switches: frozenset[str], source: Source) -> Json:
    from tplgen.languages.entirex.template.parser import parse_template

    return to_json(parse_template(source, switches))


class Templates:
    """A main template, and those that it includes or executes."""

    def __init__(self, inputs: Inputs, main_path: str, settings: Settings) -> None:
        self.main = load_template(inputs, main_path, settings.switches)
        self._inputs = inputs
        self._settings = settings
        self._found: dict[tuple[str, str], Template] = {}
        self._checked: set[str] = set()

    def find(self, name: str, asked_at: Location) -> Template:
        key = (name, asked_at.path)
        if key not in self._found:
            beside = (posixpath.dirname(path) or "." for path in (self.main.path, asked_at.path))
            folders = list(dict.fromkeys([*beside, *self._settings.include_dirs]))
            path = self._inputs.find(name, folders)
            if path is None:
                raise error(f"cannot find the template {name!r}", asked_at, self._hint(name, folders))
            self._found[key] = load_template(self._inputs, path, self._settings.switches)
        return self._found[key]

    def errors(self, template: Template, includers: tuple[str, ...] = ()) -> Iterator[Diagnostic]:
        """Yield the errors of a template and of all that it includes. Each file is checked only once."""
        if template.path in self._checked:
            return
        self._checked.add(template.path)
        yield from template.diagnostics
        includers += (template.path,)
        for include in template.includes:
            try:
                yield from self.errors(self._included(include, includers), includers)
            except TplgenError as failure:
                yield from failure.diagnostics

    def _included(self, include: nodes.Include, includers: tuple[str, ...]) -> Template:
        template = self.find(include.name, include.location)
        if template.path in includers:
            cycle = " > ".join([*includers[includers.index(template.path) :], template.path])
            hint = "only %execute can be recursive"
            raise error(f"{template.path} includes itself: {cycle}", include.location, hint)
        if len(includers) > limits.NESTING:
            message = f"includes are nested more than {limits.NESTING} deep"
            raise error(message, include.location, "include some of them from the main template")
        return template

    def _hint(self, name: str, folders: list[str]) -> str:
        """Suggest a similar name, or list the folders searched. Extensions would make all names similar."""
        from difflib import get_close_matches

        paths = [path for folder in folders for path in self._inputs.list_files(folder)]
        extension = posixpath.splitext(name)[1].lower()
        alike = {stem(path).lower(): path for path in paths if path.lower().endswith(extension)}
        if nearest := get_close_matches(stem(name).lower(), alike, n=1):
            return f"did you mean {posixpath.basename(alike[nearest[0]])}?"
        return f"looked in {', '.join(folders)}; add its folder to include_dirs or -I"
