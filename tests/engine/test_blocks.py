"""Generated blocks in a person's file."""

import os

import pytest

from tests.support.faults import Killed, killed_after
from tests.support.project import Folder
from tplgen.engine.pipeline import apply

TEMPLATE = "#FOR(%Pet)\n- %Pet\n#ENDFOR\n"


def job(name, output="README.md", block=None, more=""):
    keys = f'templates = ["{name}.tpl"]\ndata = {{Pet = "pets.yaml"}}\noutput = "{output}"\n'
    return f'[jobs.{name}]\n{keys}block = "{block or name}"\n{more}'


def block(name, body=""):
    return f"<!-- tplgen:block {name} -->\n{body}<!-- tplgen:endblock {name} -->\n"


def page(pets="", count=""):
    return f"# Zoo  \n{block('pets', pets)}Ours.\n{block('count', count)}No last line end"


@pytest.fixture
def zoo(tmp_path):
    files = {"pets.yaml": "[Cat, Ému]", "pets.tpl": TEMPLATE, "count.tpl": "%(ITEMS(%Pet))\n"}
    return Folder(tmp_path).write({**files, "README.md": page(), "tplgen.toml": job("pets") + job("count")})


FILLED = page("- Cat\n- Ému\n", "2\n")


def test_several_jobs_fill_one_file(zoo):
    assert zoo.tplgen("check", "--diff", status=1).stdout.count("+++ b/README.md") == 1
    assert zoo.generate()["written"] == ["README.md"]
    assert zoo.read("README.md") == FILLED
    zoo.edit("README.md", "Ours.", "Still ours.")
    assert zoo.generate()["rendered"] == []
    zoo.write({"pets.yaml": "[Cat]"}).generate("count")
    assert zoo.read("README.md") == page("- Cat\n- Ému\n", "1\n").replace("Ours", "Still ours")


def test_only_a_project_with_blocks_has_lock_format_2(zoo):
    zoo.generate()
    assert zoo.read("tplgen.lock").startswith("# tplgen.lock, format 2")
    assert "\nREADME.md:pets " in zoo.read("tplgen.lock")
    zoo.write({"tplgen.toml": job("pets", "pets.md").replace('block = "pets"', "")}).generate()
    assert zoo.read("tplgen.lock").startswith("# tplgen.lock, format 1")
    assert zoo.read("README.md") == page()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_block_takes_the_files_encoding_and_line_ends(zoo, encoding, newline):
    def saved(text):
        return (text.removeprefix("# Zoo  \n") + " café").replace("\n", newline).encode(encoding)

    zoo.write({"README.md": saved(page())}).generate()
    assert (zoo / "README.md").read_bytes() == saved(FILLED)
    zoo.write({"README.md": FILLED}).tplgen("check")  # saved again in another way
    zoo.write({"README.md": saved(FILLED)}).tplgen("clean")
    assert (zoo / "README.md").read_bytes() == saved(page())


def test_bytes_that_are_no_text_stay(zoo):
    rest = b"\x81\xff\r\r\n\x00 \x1a"
    zoo.write({"README.md": page().encode() + rest, "pets.yaml": "[Cat]"}).generate()
    assert (zoo / "README.md").read_bytes() == page("- Cat\n", "1\n").encode() + rest


def test_a_code_page_must_be_named_and_must_have_the_characters(zoo):
    zoo.write({"README.md": (page() + " Зоопарк").encode("cp1251"), "pets.yaml": "[Кот]"})
    assert "the encoding of this file is not clear" in zoo.tplgen("generate", status=2).stderr
    zoo.write({"tplgen.toml": job("pets", more='encoding = "cp1251"')}).generate()
    assert (zoo / "README.md").read_bytes() == (page("- Кот\n") + " Зоопарк").encode("cp1251")
    zoo.write({"pets.yaml": "[猫]"})
    assert "README.md:2:1: error: in this block, line 1 would hold" in zoo.tplgen("generate", status=2).stderr


@pytest.mark.parametrize(
    "comment",
    ["# {}", "\t// {}: do not edit", "  /*{}*/", "    {{/* {} */}}", "@REM {}", "[//]: # ({})", "000100* {}"],
)
def test_markers_may_be_in_any_comment_and_give_their_indentation(zoo, comment):
    begin, end = (comment.format(f"tplgen:{word} pets") + "\n" for word in ("block", "endblock"))
    prose = "`tplgen:block pets` starts it, and we say tplgen:endblock pets\n# tplgen:block pets-old\n"
    indent = comment[: len(comment) - len(comment.lstrip())]
    zoo.write(
        {"README.md": prose + begin + end, "tplgen.toml": job("pets"), "pets.tpl": "a\n\n  b"}
    ).generate()
    assert zoo.read("README.md") == f"{prose}{begin}{indent}a\n\n{indent}  b\n{end}"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "tplgen.toml:4:1: error: cannot fill the block pets: there is no file README.md"),
        (block("pest"), "did you mean pest?"),
        (block("pets") * 2, "README.md:3:1: error: tplgen:block pets is on line 1 already"),
        (
            "\n# tplgen:block pets\n",
            "README.md:2:1: error: the block pets begins here, but its end marker is missing",
        ),
        ("# tplgen:endblock pets\n# tplgen:block pets\n", "README.md:1:1: error: the block pets ends here"),
        (block("pets", block("b")), "README.md:2:1: error: this marker is inside the block pets"),
        (block("b", block("pets")), "README.md:2:1: error: this marker is inside the block b"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_wrong_markers_are_an_error_that_shows_what_to_paste(zoo, content, message):
    (zoo / "README.md").unlink()
    zoo.write({"tplgen.toml": job("pets"), **({"README.md": content} if content else {})})
    errors = zoo.tplgen("generate", "--force", status=2).stderr
    assert message in errors
    assert "\n    <!-- tplgen:block pets -->\n    <!-- tplgen:endblock pets -->\n" in errors
    assert zoo.read("README.md") == content


@pytest.mark.parametrize(
    ("files", "message"),
    [
        (
            {"pets.yaml": "['tplgen:endblock pets']"},
            "line 1 of the text for the block pets is itself a marker",
        ),
        ({"pets.tpl": "#EMBED(%Own,'Own'),EDITABLE('#')\n"}, "a block cannot hold an editable region"),
        ({"tplgen.toml": job("pets") + job("count", block="pets")}, "both yield README.md:pets"),
        ({"tplgen.toml": job("pets") + job("count").replace('block = "count"', "")}, "which clash"),
        ({"tplgen.toml": job("pets", "pets.yaml")}, "it is an input of this job"),
        ({"tplgen.toml": job("pets", "tplgen.toml")}, "cannot write tplgen.toml"),
        ({"tplgen.toml": job("pets", more="once = true")}, "once has no meaning for a block"),
        ({"tplgen.toml": job("pets", block="a b")}, "block must be a name"),
    ],
    ids=lambda value: str(value)[-25:],
)
def test_what_a_block_cannot_do_is_an_error(zoo, files, message):
    assert message in zoo.write(files).tplgen("generate", "--force", status=2).stderr
    assert "- " not in zoo.read("README.md").replace("<!-- ", "")


def test_an_edit_inside_stops_only_its_block_and_force_keeps_a_copy(zoo):
    zoo.generate()
    zoo.edit("README.md", "- Ému", "- Mine")
    assert "README.md:4:1: error: the block pets was edited by hand" in zoo.tplgen("check", status=3).stderr
    assert zoo.write({"pets.yaml": "[Cat]"}).generate(status=3)["edited"] == ["README.md"]
    edited = page("- Cat\n- Mine\n", "1\n")
    assert zoo.read("README.md") == edited
    zoo.generate("--force")
    assert zoo.read("README.md") == page("- Cat\n", "1\n")
    assert [copy.read_text() for copy in (zoo / ".tplgen/overwritten").glob("*/README.md")] == [edited]


def test_text_that_was_there_first_is_kept_or_adopted_and_an_emptied_block_is_filled(zoo):
    zoo.write({"README.md": page("mine\n", "2\n")})
    assert "the block pets holds text that tplgen did not write" in zoo.tplgen("generate", status=3).stderr
    assert "README.md:count " in zoo.read("tplgen.lock")
    zoo.write({"README.md": page("\n", "")}).generate()
    assert zoo.read("README.md") == FILLED


def test_a_formatters_blank_lines_and_a_shifted_block_are_no_edits(zoo):
    zoo.generate()
    tidied = "".join(f"  {line}" for line in page("\n- Cat\n- Ému\n\n", "2\n").splitlines(keepends=True))
    zoo.write({"README.md": tidied}).tplgen("check")
    zoo.write({"pets.yaml": "[Cat]"}).generate()
    assert "-->\n  - Cat\n  <!--" in zoo.read("README.md")
    zoo.edit("README.md", "  - Cat", "- Cat")
    zoo.tplgen("check", status=3)


@pytest.mark.parametrize(
    ("old", "status"), [("Ours.", 0), ("- Cat", 3), ("<!-- tplgen:endblock pets -->", 3)]
)
def test_a_save_during_the_run_survives(zoo, monkeypatch, old, status):
    zoo.generate()
    compare_and_swap = apply._compare_and_swap

    def after_a_save(*arguments):
        zoo.edit("README.md", old, "Typed.")
        return compare_and_swap(*arguments)

    monkeypatch.setattr(apply, "_compare_and_swap", after_a_save)
    zoo.write({"pets.yaml": "[Ape]"}).generate(status=status)
    assert zoo.read("README.md") == (FILLED if status else page("- Ape\n", "1\n")).replace(old, "Typed.")
    monkeypatch.undo()
    zoo.edit("README.md", "Typed.", old)
    zoo.generate()
    assert zoo.read("README.md") == page("- Ape\n", "1\n")


@pytest.mark.parametrize("writes", range(5 if os.name == "nt" else 6))  # Windows writes no snapshot
def test_a_killed_run_leaves_no_false_hand_edit(zoo, writes):
    zoo.generate()
    zoo.write({"pets.yaml": "[Ape]"})
    with pytest.raises(Killed), killed_after(writes):
        zoo.generate()
    zoo.write({"pets.yaml": "[Bat, Cod, Doe]"}).generate()
    assert zoo.read("README.md") == page("- Bat\n- Cod\n- Doe\n", "3\n")


def test_an_edited_block_stays_when_its_job_goes(zoo):
    zoo.generate()
    zoo.edit("README.md", "- Cat", "- Mine")
    assert "README.md: warning: kept" in zoo.tplgen("clean", status=3).stderr
    assert zoo.read("README.md") == page("- Mine\n- Ému\n")
    zoo.write({"tplgen.toml": job("count")})
    assert "the block pets is no longer generated" in zoo.tplgen("generate", status=3).stderr
    zoo.write({"README.md": "- Mine\n" + block("count", "2\n")}).generate()
    assert "pets" not in zoo.read("tplgen.lock")


def test_a_generated_file_can_become_a_persons_file_with_a_block_and_back(zoo):
    whole = job("pets", "list.md").replace('block = "pets"', "")
    zoo.write({"tplgen.toml": whole}).generate()
    zoo.write({"list.md": "Ours\n" + block("pets"), "tplgen.toml": job("pets", "list.md")}).generate()
    assert zoo.read("list.md") == "Ours\n" + block("pets", "- Cat\n- Ému\n")
    zoo.write({"tplgen.toml": whole}).generate(status=3)
    assert zoo.read("list.md").startswith("Ours\n")
    zoo.generate("--force")
    assert zoo.read("list.md") == "- Cat\n- Ému\n"


def test_a_link_stays_a_link(zoo):
    (zoo / "README.md").unlink()
    zoo.link("README.md", "docs/index.md")
    assert zoo.write({"docs/index.md": page()}).generate()["written"] == ["docs/index.md"]
    assert (zoo / "README.md").is_symlink() and zoo.read("README.md") == FILLED


def test_a_job_sees_the_other_blocks_as_they_will_be_and_its_own_empty(zoo):
    lines = "#DECLARE(%Line)\n#OPEN('README.md'),READ\n#LOOP\n#READ(%Line)\n#IF(%Line = %EOF)\n#BREAK\n"
    lines += "#ELSIF(SUB(%Line,1,2) = '- ')\n- saw %Line\n#ENDIF\n#ENDLOOP\n#CLOSE,READ\n"
    zoo.write({"count.tpl": lines, "tplgen.toml": job("count") + job("pets")}).generate()
    assert zoo.read("README.md") == page("- Cat\n- Ému\n", "- saw - Cat\n- saw - Ému\n")
    assert zoo.generate()["rendered"] == []
    zoo.write({"pets.yaml": "[Ape]"}).generate()
    assert zoo.read("README.md") == page("- Ape\n", "- saw - Ape\n")
    assert "dependency cycle" in zoo.write({"pets.tpl": lines}).tplgen("generate", status=2).stderr


def test_explain_blame_and_doit_know_the_blocks(zoo):
    zoo.write({"dodo.py": "from tplgen.tasks import task_generate\n"}).run("doit", "generate")
    assert zoo.read("README.md") == FILLED
    assert "from pets.tpl:2: - %Pet\n  for row Ému (pets.yaml:1)" in zoo.tplgen("blame", "README.md:4").stdout
    assert "from count.tpl:1" in zoo.tplgen("blame", "README.md:8").stdout
    assert "yours: it is outside the generated blocks" in zoo.tplgen("blame", "README.md:6").stdout
    explained = zoo.tplgen("explain", "README.md").stdout
    assert "yields README.md:pets" in explained and "yields README.md:count" in explained
    zoo.run("doit", "clean", "generate")
    assert zoo.read("README.md") == page()
