"""The protocol's handlers, and the schedule of checks.

Every edit cancels the check in progress and starts another. Checks have a worker to themselves, and requests
share a second, so neither waits for the other. Completion waits for no worker: it uses the text in hand and
the index from the last check.
"""

import asyncio
import contextlib
from collections.abc import Coroutine, Iterator
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams
from pygls.lsp.server import LanguageServer

from tplgen import __version__
from tplgen.diagnostics import Diagnostic
from tplgen.integrations.lsp import diagnostics
from tplgen.integrations.lsp.analysis import checks, index, origins, preview, samples
from tplgen.integrations.lsp.analysis.projects import EditorState, Permissions
from tplgen.integrations.lsp.clarion import completion, hover, navigation
from tplgen.integrations.lsp.clarion.template import Template, read_template
from tplgen.integrations.lsp.documents import Document, Documents
from tplgen.integrations.lsp.worker import Worker, WorkerError

T = TypeVar("T")

PREVIEW_COMMAND = "tplgen.preview"

_PAUSE_SECONDS = 0.02  # after an edit, before the check starts
_PATIENCE_SECONDS = 3  # for a worker's result that a request can do without
_DEADLINE_SECONDS = 60  # for any request's work

_UNSENT: list[types.Diagnostic] = []  # compared by identity


class Server(LanguageServer):
    def __init__(self) -> None:
        # Whole texts, because pygls applies partial changes to lines as `splitlines` breaks them.
        super().__init__("tplgen", __version__, types.TextDocumentSyncKind.Full)
        self.permissions = Permissions()
        self.documents = Documents()
        self.check_worker = Worker(self._editor_state)
        self.request_worker = Worker(self._editor_state)
        self.previews: dict[str, asyncio.Task[Any]] = {}  # the latest for each URI
        self._check: asyncio.Task[None] | None = None
        self._requests: set[asyncio.Task[Any]] = set()
        self._indexes: dict[str, index.Index | None] = {}  # by path; None if it is no Clarion template
        self._has_shown_fault = False
        self._published: dict[str, list[types.Diagnostic]] = {}

    def schedule_check(self, changed_uri: str = "") -> None:
        if self._check:
            self._check.cancel()
        if changed_uri:  # its diagnostics are sent even if they are the same, as the answer to the change
            self._published[changed_uri] = _UNSENT
        self._check = asyncio.create_task(self._run_check(changed_uri))

    def request(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T | None]:
        """Start a request's work. Its result is None if it fails or passes the deadline."""

        async def guarded() -> T | None:
            with self._reporting_faults(), contextlib.suppress(TimeoutError):
                async with asyncio.timeout(_DEADLINE_SECONDS):
                    return await work
            return None

        task = asyncio.create_task(guarded())
        self._requests.add(task)
        task.add_done_callback(self._requests.discard)
        task.add_done_callback(lambda _: work.close())  # in case it never started
        return task

    async def if_quick(self, work: Coroutine[Any, Any, T]) -> T | None:
        """Return the work's result, or None if it is slow. It then goes on, and so fills the caches."""
        task = self.request(work)
        await asyncio.wait([task], timeout=_PATIENCE_SECONDS)
        return task.result() if task.done() else None

    async def template(
        self, uri: str, *, fresh: bool = False, typing_in: int | None = None
    ) -> Template | None:
        """Return an open Clarion template. With `fresh`, its job's other files are read again first."""
        document = self.documents.open.get(uri)
        if document is None:
            return None
        if document.path and (fresh or document.path not in self._indexes):
            self._indexes |= (
                await self.if_quick(self.request_worker.call(index.indexes, [document.path])) or {}
            )
        job_index = self._indexes.get(document.path, index.default_index(document.path, document.language_id))
        return None if job_index is None else read_template(document, job_index, typing_in)

    async def stop_work(self) -> None:
        for task in filter(None, [self._check, *self._requests]):
            task.cancel()
        await asyncio.gather(self.check_worker.stop(), self.request_worker.stop())

    async def _run_check(self, changed_uri: str) -> None:
        await asyncio.sleep(_PAUSE_SECONDS)
        with self._reporting_faults():
            found = await self.check_worker.call(checks.lint)
            self._publish(found)
            paths = [document.path for document in self.documents.open.values() if document.path]
            self._indexes = await self.check_worker.call(index.indexes, paths)
            await self.template(changed_uri)  # parses it now, as the first parse of a file is slow
            self._publish(list(dict.fromkeys(found + await self.check_worker.call(checks.render))))

    def _publish(self, found: list[Diagnostic]) -> None:
        current = diagnostics.by_uri(found, self.documents)
        for uri in {**self._published, **current}:
            earlier = self._published.get(uri, [])
            if earlier is _UNSENT or current.get(uri, []) != earlier:
                version = self.workspace.get_text_document(uri).version
                self.text_document_publish_diagnostics(
                    types.PublishDiagnosticsParams(uri, current.get(uri, []), version)
                )
        self._published = current

    def _editor_state(self) -> EditorState:
        return EditorState(self.documents.buffers(), self.workspace.root_path, self.permissions)

    @contextlib.contextmanager
    def _reporting_faults(self) -> Iterator[None]:
        try:
            yield
        except WorkerError as fault:
            self.window_log_message(types.LogMessageParams(types.MessageType.Error, str(fault)))
            if not self._has_shown_fault:  # once, as the next keystroke is likely to repeat it
                self._has_shown_fault = True
                message = (
                    "internal error in tplgen; please report it, with the traceback from the server's log"
                )
                self.window_show_message(types.ShowMessageParams(types.MessageType.Error, message))


server = Server()


def serve(permissions: Permissions) -> None:
    """Serve one editor on standard input and output, until it says to exit."""
    server.permissions = permissions
    server.start_io()


@server.feature(types.INITIALIZED)
def _initialized(_: types.InitializedParams) -> None:
    server.documents.codec = server.workspace.position_codec
    workspace = server.client_capabilities.workspace
    if workspace and (watching := workspace.did_change_watched_files) and watching.dynamic_registration:
        options = types.DidChangeWatchedFilesRegistrationOptions([types.FileSystemWatcher("**/*")])
        registration = types.Registration("files", types.WORKSPACE_DID_CHANGE_WATCHED_FILES, options)
        server.client_register_capability(types.RegistrationParams([registration]))


@server.feature(types.SHUTDOWN)
async def _shutdown(_: None) -> None:
    await server.stop_work()


@server.feature(types.TEXT_DOCUMENT_DID_OPEN)
@server.feature(types.TEXT_DOCUMENT_DID_CHANGE)
def _changed(params: types.DidOpenTextDocumentParams | types.DidChangeTextDocumentParams) -> None:
    uri = params.text_document.uri
    document = server.workspace.get_text_document(uri)
    server.documents.put(uri, document.language_id or "", document.source)
    server.schedule_check(uri)


@server.feature(types.TEXT_DOCUMENT_DID_CLOSE)
def _closed(params: types.DidCloseTextDocumentParams) -> None:
    server.documents.open.pop(params.text_document.uri, None)
    server.previews.pop(params.text_document.uri, None)
    server.schedule_check()


@server.feature(types.TEXT_DOCUMENT_DID_SAVE)
@server.feature(types.WORKSPACE_DID_CHANGE_WATCHED_FILES)
def _changed_on_disk(_: types.DidSaveTextDocumentParams | types.DidChangeWatchedFilesParams) -> None:
    server.schedule_check()


@server.feature(types.TEXT_DOCUMENT_COMPLETION, types.CompletionOptions(trigger_characters=["#", "%"]))
async def _completion(params: types.CompletionParams) -> types.CompletionList | None:
    template = await server.template(params.text_document.uri, typing_in=params.position.line)
    return completion.complete(template, params.position) if template else None


@server.feature(types.TEXT_DOCUMENT_HOVER)
async def _hover(params: types.HoverParams) -> types.Hover | None:
    template = await server.template(params.text_document.uri)
    token = template and template.token_at(params.position)
    if template is None or token is None:
        return None
    values = None
    if token.kind == "symbol" and template.document.path:
        values = await server.if_quick(
            server.request_worker.call(samples.samples, template.document.path, token.name)
        )
    return hover.describe(template, params.position.line, token, values or [])


@server.feature(types.TEXT_DOCUMENT_SIGNATURE_HELP, types.SignatureHelpOptions(trigger_characters=["(", ","]))
async def _signature_help(params: types.SignatureHelpParams) -> types.SignatureHelp | None:
    template = await server.template(params.text_document.uri)
    return hover.signature_help(template, params.position) if template else None


@server.feature(types.TEXT_DOCUMENT_DEFINITION)
async def _definition(params: types.DefinitionParams) -> list[types.Location] | None:
    uri, position = params.text_document.uri, params.position
    if template := await server.template(uri, fresh=True):
        locations = navigation.definitions(template, position)
    elif (document := server.documents.open.get(uri)) and document.path:
        work = server.request_worker.call(origins.origins, document.path, position.line)
        locations = await server.request(work) or []
    else:
        return None
    return [server.documents.locate(location) for location in locations] or None


@server.feature(types.TEXT_DOCUMENT_REFERENCES)
async def _references(params: types.ReferenceParams) -> list[types.Location] | None:
    template = await server.template(params.text_document.uri, fresh=True)
    if template is None:
        return None
    return navigation.references(
        template, params.position, server.documents, with_definitions=params.context.include_declaration
    )


@server.feature(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def _outline(params: types.DocumentSymbolParams) -> list[types.DocumentSymbol] | None:
    template = await server.template(params.text_document.uri)
    return navigation.outline(template) if template else None


@server.feature(types.TEXT_DOCUMENT_FOLDING_RANGE)
async def _folding_ranges(params: types.FoldingRangeParams) -> list[types.FoldingRange] | None:
    template = await server.template(params.text_document.uri)
    return navigation.folding_ranges(template) if template else None


@server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([types.CodeActionKind.QuickFix]))
def _code_actions(params: types.CodeActionParams) -> list[types.CodeAction] | None:
    document = server.documents.open.get(params.text_document.uri)
    if document is None:
        return None
    return [fix for found in params.context.diagnostics if (fix := diagnostics.quick_fix(document, found))]


@server.command(PREVIEW_COMMAND)
async def _preview(*arguments: Any) -> dict[str, Any] | None:
    """Take an open document's URI and, optionally, a module. A later request for the URI cancels this one."""
    uri, module, *_ = *map(str, filter(None, arguments)), "", ""
    document: Document | None = server.documents.open.get(uri)
    if document is None or not document.path:
        raise JsonRpcInvalidParams(f"{PREVIEW_COMMAND} takes the URI of an open file")
    if earlier := server.previews.get(uri):
        earlier.cancel()
    task = server.request(server.request_worker.call(preview.preview, document.path, module))
    server.previews[uri] = task
    await asyncio.wait([task])
    if task.cancelled():
        return None
    return task.result() or preview.failed(
        f"rendering failed, or took over {_DEADLINE_SECONDS} s; see the log"
    )
