import pytest

from scripts.clarion_match import main


@pytest.fixture
def match(tmp_path, capsys):
    def run(files, *options):
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(content)
        status = main([str(tmp_path / "ours"), str(tmp_path / "ide"), *options])
        return status, capsys.readouterr().out.splitlines()[2:]

    return run


def test_line_ends_and_the_case_of_names_do_not_count(match):
    files = {"ours/Zoo/ZOO.CLW": b"a\nb", "ide/Zoo.clw": b"a\r\nb", "ide/Zoo.exp": b"x"}
    assert match(files) == (0, ["| Zoo | 2 | 100% | 1 of 1 |", "| all | 2 | 100% | 1 of 1 |"])


def test_changed_lines_and_files_on_one_side_only_lower_the_match(match):
    files = {
        "ours/Zoo/Zoo.clw": b"a\nb \nc\nd",
        "ide/Zoo/Zoo.clw": b"a\nb\nc",
        "ours/Farm/Farm.clw": b"a",
        "ide/Zoo001.clw": b"a\nb\nc",
        "ide/ByHand.clw": b"a",
    }
    assert match(files, "--ignore", "byhand.*") == (
        1,
        [
            "| Farm | 1 | 0.00% | 0 of 1 |",
            "| Zoo | 4 | 50.00% | 0 of 1 |",
            "| (not generated) | 3 | 0.00% | 0 of 1 |",
            "| all | 8 | 25.00% | 0 of 3 |",
            "",
            "Farm/Farm.clw: 0 of 1 lines match",
            "Zoo/Zoo.clw: 2 of 4 lines match",
            "(not generated)/Zoo001.clw: 0 of 3 lines match",
        ],
    )


def test_nothing_to_compare_is_an_error(match):
    with pytest.raises(SystemExit, match="2"):
        match({"ours/a.txt": b"", "ide/a.txt": b""})
