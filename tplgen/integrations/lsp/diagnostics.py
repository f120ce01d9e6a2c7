"""tplgen's diagnostics in the protocol's form, and the quick fix for one that suggests a spelling."""

import re
from collections.abc import Iterable
from difflib import SequenceMatcher
from functools import cache

from lsprotocol import types

from tplgen.diagnostics import Diagnostic, Location
from tplgen.integrations.lsp.documents import Document, Documents

SOURCE = "tplgen"

_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "note": types.DiagnosticSeverity.Information,
}
_SUGGESTION = re.compile(r"\ndid you mean (.+?)\?(?: |$)")
_LEAST_SIMILARITY = 0.5


def by_uri(diagnostics: Iterable[Diagnostic], documents: Documents) -> dict[str, list[types.Diagnostic]]:
    """Convert diagnostics, each of which has a location with an absolute path."""
    document_at = cache(documents.at)

    def locate(location: Location) -> types.Location:
        document = document_at(location.path)
        return types.Location(document.uri, document.range_of_word(location))

    converted: dict[str, list[types.Diagnostic]] = {}
    for found in diagnostics:
        assert found.location
        place = locate(found.location)
        calls = [types.DiagnosticRelatedInformation(locate(at), f"in {what}") for what, at in found.calls]
        converted.setdefault(place.uri, []).append(
            types.Diagnostic(
                range=place.range,
                message=f"{found.message}\n{found.hint}".strip(),
                severity=_SEVERITIES[found.severity],
                source=SOURCE,
                related_information=calls or None,
            )
        )
    return converted


def quick_fix(document: Document, diagnostic: types.Diagnostic) -> types.CodeAction | None:
    """Return the edit that takes a diagnostic's suggestion, if it has one and the word is still there."""
    suggestion = _SUGGESTION.search(diagnostic.message) if diagnostic.source == SOURCE else None
    if suggestion is None:
        return None
    start = diagnostic.range.start
    spelling = suggestion[1].lstrip("%#")  # the sign stays, as a width may stand between it and the name
    word = _misspelt_word(document.line(start.line), document.column(start), spelling, diagnostic.message)
    if word is None:
        return None
    edit = types.TextEdit(document.range(start.line, *word.span(1)), spelling)
    return types.CodeAction(
        title=f"Change to {suggestion[1]}",
        kind=types.CodeActionKind.QuickFix,
        diagnostics=[diagnostic],
        is_preferred=True,
        edit=types.WorkspaceEdit(changes={document.uri: [edit]}),
    )


def _misspelt_word(line: str, column: int, spelling: str, message: str) -> re.Match[str] | None:
    """Return the word that `spelling` corrects. A diagnostic may point at a directive or a key before it."""

    def similarity(word: re.Match[str]) -> float:
        return SequenceMatcher(None, word[1].lower(), spelling.lower()).ratio()

    punctuation = re.escape("".join(set(re.findall(r"\W", spelling))))
    width = r"(?:(?<=%)\d+)?"
    words = re.compile(rf"{width}([\w{punctuation}]+)").finditer(line, column)
    alike = [word for word in words if word[1] != spelling and similarity(word) >= _LEAST_SIMILARITY]
    named = set(re.findall(rf"[\w{punctuation}]+", message.partition("\n")[0].lower()))
    return max(alike, key=lambda word: (word[1].lower() in named, similarity(word)), default=None)
