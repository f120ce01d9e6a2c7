import pytest


@pytest.fixture
def preprocess(folder):
    """Run `tplgen preprocess` on a source."""

    def run(source, *flags, status=0, files=None):
        folder.write({**(files or {}), "main.prg": source})
        return folder.tplgen("preprocess", "main.prg", *flags, status=status)

    return run


@pytest.fixture
def code(preprocess):
    """The lines of code that a source gives. It must give no warning."""

    def run(source, *flags, files=None):
        result = preprocess(source, *flags, files=files)
        assert result.stderr == ""
        return [line for line in result.stdout.splitlines() if line and not line.startswith("#line ")]

    return run
