"""The README's example works, and the docs' links lead somewhere."""

import re
from pathlib import Path

import pytest

from tests.support.golden import play, read_case, write_case

ROOT = Path(__file__).parents[1]
DOCS = sorted((ROOT / "docs").rglob("*.md"))
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *DOCS]


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_the_readme_example_is_true(folder):
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    files = re.findall(r"```\w+\n(#!? (\S+)\n.*?)```", readme, re.DOTALL)
    folder.write({name: text for text, name in files})
    session = re.search(r"```console\n(.*?)```", readme, re.DOTALL)[1]
    commands = re.findall(r"^\$ (.*)", session, re.MULTILINE)
    assert (
        "".join(f"$ {command}\n{folder.run('sh', '-c', command).stdout}" for command in commands) == session
    )


def test_the_golden_example_for_contributors_is_true(folder):
    text = (ROOT / "CONTRIBUTING.md").read_text(encoding="utf-8")
    example = re.search(r"^## Golden files.*?^```\n(.*?)^```", text, re.DOTALL | re.MULTILINE)[1]
    description, blocks = read_case(example)
    assert write_case(description, list(play(blocks, folder))) == example


def test_the_index_lists_every_page():
    index = ROOT / "docs/README.md"
    listed = {index.parent / path for path in re.findall(r"\]\(([\w./-]+)", prose(index))}
    assert set(DOCS) - listed == {index}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", re.sub(r"`[^`\n]*`", "", prose(page))):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_architecture_page_names_every_engine_module():
    engine = ROOT / "tplgen/engine"
    modules = {path.relative_to(engine).with_suffix("").as_posix() for path in engine.rglob("[!_]*.py")}
    table = prose(ROOT / "docs/internals/architecture.md").partition("## The engine's modules")[2]
    assert set(re.findall(r"^\| `([\w/]+)`", table, re.MULTILINE)) == modules
