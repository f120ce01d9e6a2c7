"""Ruff as a job's formatter, as a hook of its own, and as an import sorter, on code typed into regions."""

import pytest

from tests.support.programs import needs
from tests.support.repository import Repository

pytestmark = needs("ruff")

SERVICE = "app/kiln_service.py"
FILES = {
    "schema.sql": "CREATE TABLE kiln (id INTEGER PRIMARY KEY, name TEXT);\n",
    "tplgen.toml": """\
[jobs.services]
templates = ["kit:service"]
models = ["schema.sql"]
out_dir = "app"
format = ["ruff", "format", "--no-cache", "{paths}"]
""",
}
TYPED = {
    "OwnImports": "def  helper( ):\n  return 1\n",
    "OwnMembers.kiln": "    def  __init__(self,a):\n        self.a=a\n",
    "Body.kiln.delete": "        def  inner( ):\n            return 'x'\n",
}


@pytest.fixture
def services(folder):
    folder.write(FILES).generate()
    return Repository(folder.root)


def type_code(folder):
    for region, code in TYPED.items():
        folder.edit(SERVICE, f"tplgen:begin {region}\n", f"tplgen:begin {region}\n{code}")


@pytest.mark.parametrize("hooks", [("ruff-format", "tplgen"), ("tplgen", "ruff-format")], ids="-then-".join)
@pytest.mark.parametrize("is_model_edited", [False, True])
def test_typed_code_commits_at_the_second_try(services, hooks, is_model_edited):
    services.start(*hooks, runner="pre-commit")
    type_code(services)
    if is_model_edited:
        services.edit("schema.sql", "name", "title")
    services.commit("-a", status=1)
    services.commit("-a")
    assert "def __init__(self, a):" in services.committed().read(SERVICE)
    services.edit("schema.sql", "TEXT", "TEXT, heat INTEGER")
    services.generate()
    services.commit("-a")


def test_sorting_imports_moves_no_marker(services):
    services.edit(SERVICE, "begin OwnImports\n", "begin OwnImports\nimport sqlite3\nimport os\n")
    services.run("ruff", "check", "--isolated", "--no-cache", "--select", "I", "--fix", "app")
    services.edit("schema.sql", "name", "title")
    services.generate()
    assert "begin OwnImports\nimport os\nimport sqlite3\n" in services.read(SERVICE)
