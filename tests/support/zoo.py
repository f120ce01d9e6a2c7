"""The small project that the build's tests work on: one Python module for each table."""

CONFIGURATION = """\
[jobs.zoo]
templates = ["templates/record.tpl"]
models = ["models/*.yaml"]
each = "%File"
output = "gen/%(LOWER(%File)).py"
"""

TEMPLATE = """\
class %File:
#FOR(%Field)
    %FieldID: int
#ENDFOR
"""

OUTPUTS = ["gen/ape.py", "gen/bat.py", "gen/vet.py"]


def tables(**fields):
    """Model text for tables given as Name="Field Field"."""
    lines = ["tables:"]
    for table, names in fields.items():
        lines += [f"  - name: {table}", "    fields:"]
        lines += [f"      - {{name: {name}, type: LONG}}" for name in names.split()]
    return "\n".join(lines) + "\n"


FILES = {
    "tplgen.toml": CONFIGURATION,
    "templates/record.tpl": TEMPLATE,
    "models/animals.yaml": tables(Ape="Id Age", Bat="Id"),
    "models/staff.yaml": tables(Vet="Id"),
}


def set_animals(folder, **fields):
    folder.write({"models/animals.yaml": tables(**fields)})
