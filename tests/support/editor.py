"""An editor for the language server's tests: pytest-lsp's client, behind plain calls.

Texts mark the cursor with `‸`. Ranges come back as the text that they cover, counted as an editor counts.
"""

import asyncio
import os
import re
import time
from pathlib import Path

from tests.support.programs import library

pytest_lsp = library("pytest_lsp")
types = library("lsprotocol.types")
to_fs_path = library("pygls.uris").to_fs_path

CURSOR = "‸"
_PATIENCE_SECONDS = 120


class Editor:
    """Set `folder` before opening a file. One server can serve many tests, as it serves many projects."""

    def __init__(self, *flags, cwd=None, encoding="utf-16"):
        self.folder = None
        self.texts = {}  # by URI
        self._codec = "utf-16-le" if encoding == "utf-16" else encoding
        self._versions = {}
        self._published = {}
        self._runner = asyncio.Runner()
        self._runner.run(self._start(flags, cwd, encoding))

    async def _start(self, flags, cwd, encoding):
        self.client = client = pytest_lsp.LanguageClient()
        client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
        client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(
            lambda params: self._published.update({params.uri: params})
        )
        client.feature(types.WINDOW_LOG_MESSAGE)(lambda params: client.log_messages.append(params))
        client.feature(types.WINDOW_SHOW_MESSAGE)(lambda params: client.messages.append(params))
        await client.start_io("tplgen", "lsp", *flags, cwd=cwd)
        capabilities = pytest_lsp.client_capabilities("visual-studio-code")
        capabilities.general.position_encodings = [encoding]
        await client.initialize_session(types.InitializeParams(capabilities))

    def quit(self):
        self.run(self.client.shutdown_session)
        self.run(self.client.stop)
        self._runner.close()

    def run(self, function, *arguments):
        async def call():
            result = function(*arguments)
            return await asyncio.wait_for(result, _PATIENCE_SECONDS) if result else None

        return self._runner.run(call())

    def until(self, condition):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not condition():
            assert not self.faults(), self.faults()[0]
            assert time.monotonic() < deadline, f"the condition never came true: {self._published}"
            self.run(asyncio.sleep, 0.01)

    def faults(self):
        return [each.message for each in (*self.client.log_messages, *self.client.messages)]

    def uri(self, path):
        return path if path.startswith("untitled:") else (self.folder / path).as_uri()

    def type(self, path, text=None, language=""):
        """Open the file, or replace its text, without saving. Return the cursor's position."""
        uri, text = self.uri(path), self.folder.read(path) if text is None else text
        *above, line = re.split(r"\r\n|\r|\n", text.partition(CURSOR)[0])
        is_open, self.texts[uri] = uri in self.texts, text.replace(CURSOR, "")
        version = self._versions[uri] = self._versions.get(uri, 0) + 1
        if is_open:
            document = types.VersionedTextDocumentIdentifier(version, uri)
            change = types.TextDocumentContentChangeWholeDocument(self.texts[uri])
            self.run(
                self.client.text_document_did_change, types.DidChangeTextDocumentParams(document, [change])
            )
        else:
            item = types.TextDocumentItem(uri, language, version, self.texts[uri])
            self.run(self.client.text_document_did_open, types.DidOpenTextDocumentParams(item))
        return types.Position(len(above), len(line.encode(self._codec)) // len(" ".encode(self._codec)))

    def close_all(self):
        while self.texts:
            document = types.TextDocumentIdentifier(self.texts.popitem()[0])
            self.run(self.client.text_document_did_close, types.DidCloseTextDocumentParams(document))

    def diagnostics(self, path):
        """Return the file's diagnostics; for an open file, once its latest text has been checked."""
        uri = self.uri(path)
        if uri in self.texts:
            self.until(lambda: uri in self._published and self._published[uri].version == self._versions[uri])
        return list(self._published[uri].diagnostics) if uri in self._published else []

    def problems(self, path):
        """Return each diagnostic's line, the text that it marks, and its first line of message."""
        return [
            (each.range.start.line + 1, self.covered(self.uri(path), each.range), each.message.split("\n")[0])
            for each in self.diagnostics(path)
        ]

    def ask(self, method, path, **parameters):
        """Send the request `textDocument/METHOD`."""
        name = f"textDocument/{method}"
        request = types.METHOD_TO_TYPES[name][2](
            text_document=types.TextDocumentIdentifier(self.uri(path)), **parameters
        )
        return self.run(self.client.protocol.send_request_async, name, request)

    def at_cursor(self, method, path, text, **parameters):
        return self.ask(method, path, position=self.type(path, text), **parameters)

    def preview(self, path, *module):
        command = types.ExecuteCommandParams("tplgen.preview", [self.uri(path), *module])
        return self.run(self.client.workspace_execute_command_async, command)

    def places(self, locations):
        """Return locations as `path:line text`."""
        return [
            f"{os.path.relpath(to_fs_path(each.uri), self.folder.root).replace(os.sep, '/')}"
            f":{each.range.start.line + 1} {self.covered(each.uri, each.range)}"
            for each in locations or ()
        ]

    def covered(self, uri, span):
        return self._split(uri, span)[1]

    def edited(self, path, edit):
        """Return the line that an edit is in, as the edit leaves it."""
        before, _, after = self._split(self.uri(path), edit.range)
        return before + edit.new_text + after

    def _split(self, uri, span):
        text = self.texts[uri] if uri in self.texts else Path(to_fs_path(uri)).read_text("utf-8")
        line = re.split(r"\r\n|\r|\n", text)[span.start.line]
        units, size = line.encode(self._codec), len(" ".encode(self._codec))
        start, end = span.start.character * size, span.end.character * size
        assert start <= end <= len(units)
        return [part.decode(self._codec) for part in (units[:start], units[start:end], units[end:])]
