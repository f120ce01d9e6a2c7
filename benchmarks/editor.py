"""The language server on a long template: the time from a keystroke to the answer, through a real client.

It is shown beside `tplgen lint`, which is what one would run on saving without a server.
"""

import asyncio
import time
from pathlib import Path

from lsprotocol import types
from pygls.lsp.client import LanguageClient

from benchmarks.timing import BIN, ROUNDS, Sample, Samples, measure, median_seconds, show

LINES = 5000

CONFIGURATION = """\
[jobs.long]
templates = ["long.tpl"]
models = ["zoo.yaml"]
each = "%File"
output = "gen/%(LOWER(%File)).txt"
"""
MODEL = "tables:\n" + "".join(
    f"  - {{name: T{number}, fields: [{{name: Id, type: LONG}}, {{name: Note, type: STRING, size: 9}}]}}\n"
    for number in range(20)
)
# Most lines differ from group to group, so that the parser's cache of lines does not flatter the result.
GROUP = """\
#! Writes part {n}.
#GROUP(%Part{n},%Prefix{n})
#DECLARE(%Count{n})
#SET(%Count{n},0)
def part_{n}_of_%(SNAKE(%File) & '{n}')():
#FOR(%Field),WHERE(%FieldID <> 'Skip{n}')
  #CASE(%FieldType & '{n}')
  #OF('LONG{n}')
    %Prefix{n}%(LOWER(%FieldID & '{n}')) = {n}
  #ELSE
    %[30]FieldID = "%FieldDescription {n}"
  #ENDCASE
  #SET(%Count{n},%Count{n} + 1)
#ENDFOR
#IF(%Count{n} > {n})
    return %(%Count{n} * {n})
#ENDIF
    pass

"""


def long_template() -> str:
    count = LINES // (GROUP.count("\n") + 1)
    calls = "".join(f"#INSERT(%Part{number},'p')\n" for number in range(count))
    return calls + "".join(GROUP.format(n=number) for number in range(count))


async def _type(folder: Path) -> Samples:
    client = LanguageClient("benchmark", "1")
    published: asyncio.Queue[types.PublishDiagnosticsParams] = asyncio.Queue()
    client.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(lambda params: published.put_nowait(params))
    uri, lines = (folder / "long.tpl").as_uri(), long_template().split("\n")
    middle = next(index for index in range(LINES // 2, LINES) if lines[index] == "    pass")

    async def diagnostics(version: int) -> list[types.Diagnostic]:
        while (params := await published.get()).version != version:
            pass
        return list(params.diagnostics)

    start = time.perf_counter()
    await client.start_io(str(BIN / "tplgen"), "lsp")
    await client.initialize_async(types.InitializeParams(types.ClientCapabilities()))
    client.initialized(types.InitializedParams())
    item = types.TextDocumentItem(uri, "clarion-template", 0, "\n".join(lines))
    client.text_document_did_open(types.DidOpenTextDocumentParams(item))
    if await diagnostics(0):
        raise SystemExit("the template has errors")
    opening = Sample(time.perf_counter() - start)

    completions, checks = [], []
    for version in range(1, ROUNDS + 1):
        await asyncio.sleep(0.5)
        lines[middle] = f"#RETURN {version} & %FileNa"  # a directive, as that costs more than output
        change = types.TextDocumentContentChangeWholeDocument("\n".join(lines))
        document = types.VersionedTextDocumentIdentifier(version, uri)
        request = types.CompletionParams(
            types.TextDocumentIdentifier(uri), types.Position(middle, len(lines[middle]))
        )
        start = time.perf_counter()
        client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))
        offered = await client.text_document_completion_async(request)
        completions.append(Sample(time.perf_counter() - start))
        found = await diagnostics(version)
        checks.append(Sample(time.perf_counter() - start))
        if "%FileName" not in [each.label for each in offered.items] or "%FileNa" not in found[0].message:
            raise SystemExit("the server missed the edit")
    await client.shutdown_async(None)
    client.exit(None)
    await client.stop()
    return {
        "from starting the server to the first diagnostics": [opening],
        "from a keystroke to completion": completions,
        "from a keystroke to diagnostics": checks,
    }


def editor(folder: Path) -> None:
    for name, text in {"tplgen.toml": CONFIGURATION, "zoo.yaml": MODEL, "long.tpl": long_template()}.items():
        (folder / name).write_text(text)
    samples = asyncio.run(_type(folder))
    lint = []
    for number in range(ROUNDS):
        (folder / "long.tpl").write_text(f"{long_template()}#! edit {number}\n")
        lint.append(measure([str(BIN / "tplgen"), "lint"], folder))
    samples["tplgen lint after an edit"] = lint
    show(f"The language server, on a template of {LINES:,} lines", samples, median_seconds(lint))
