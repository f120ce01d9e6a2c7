"""Where annotations point. cases/github.case has their text."""


def test_paths_start_at_the_repository(built, monkeypatch):
    monkeypatch.setenv("GITHUB_WORKSPACE", str(built.root.parent))
    built.edit("models/animals.yaml", "Age", "Weight")
    said = built.tplgen("-C", "models", "check", "--format", "github", status=1).stdout
    assert said.startswith("::error title=tplgen,file=project/gen/ape.py,line=3,col=1::")


def test_a_hand_edit_is_annotated_and_keeps_its_status(built):
    built.edit("gen/ape.py", "Age", "Mine")
    result = built.tplgen("check", "--format", "github", status=3)
    assert result.stdout.startswith("::error title=tplgen,file=gen/ape.py") and result.stderr == ""


def test_json_and_annotations_exclude_each_other(built):
    assert "not both" in built.tplgen("check", "--json", "--format", "github", status=2).stderr
