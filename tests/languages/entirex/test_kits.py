"""The kits' output, given to the real compilers."""

import re
import sys
from pathlib import Path

import pytest

from benchmarks.idl import KITS, SHAPES
from tests.support.programs import needs
from tplgen.languages.entirex.runtime.budget import Budget

ROOT = Path(__file__).parents[3]
SAMPLE = ROOT / "models/lending.idl"
AWKWARD = Path(__file__).with_name("awkward.idl")


def render(folder, kit, idl, *flags):
    folder.write({"api.idl": idl if isinstance(idl, str) else idl.read_bytes()})
    return folder.tplgen("idl", "-t", f"kit:idl-{kit}", *flags, "api.idl")


def program(parameters, name="P"):
    return f"Program '{name}' Is Define Data Parameter\n{parameters}\nEnd-Define\n"


def run_c(folder, statements):
    main = f'#include "api.h"\n#include "api.h"\n#include <stdio.h>\nint main(void) {{ {statements} }}\n'
    folder.write({"main.c": "#include <errno.h>\n" + main})
    folder.run("gcc", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-o", "main", "main.c")
    return folder.run(folder / "main").stdout


def cobol_program(statements):
    lines = [
        "IDENTIFICATION DIVISION.",
        "PROGRAM-ID. MAIN.",
        "DATA DIVISION.",
        "WORKING-STORAGE SECTION.",
        'COPY "api.cpy".',
        "PROCEDURE DIVISION.",
        *(f"    {statement}" for statement in statements),
        "    STOP RUN.",
    ]
    return "".join(f"       {line}\n" for line in lines)


def run_cobol(folder, *statements):
    folder.write({"main.cob": cobol_program(statements)})
    folder.run("cobc", "-Wall", "-Werror", "-fsyntax-only", "-free", "main.cob")
    folder.run("cobc", "-Wall", "-Werror", "-fword-length=30", "-x", "-o", "main", "main.cob")
    return folder.run(folder / "main").stdout


@needs("gcc")
def test_c_sample(folder):
    render(folder, "c", SAMPLE)
    statements = """
        LENDING_FOOTFALL_args footfall;
        LENDING_RETURN_args back;
        LENDING_Loan_data loan = {.item = {.barcode = "A1"}};
        LENDING_BORROW_args borrow = {.loans_count = 1, .loans = &loan};
        printf("%zu %zu %s", sizeof footfall.week.visitors, sizeof back.fine, borrow.loans[0].item.barcode);
    """
    assert run_c(folder, statements) == f"{7 * 12 * 4} 4 A1"


@needs("gcc")
def test_c_awkward_names(folder):
    render(folder, "c", AWKWARD)
    statements = """
        size_class_args names = {.class_ = 1, .class__2 = 2, .blaabaer = {3}, .a_b_4 = true, .errno_ = true};
        size_a_b_args sevens = {.x = {.a = 4}, .y = {.b = 5}};
        size_a_b_2_args nested = {.x = {.inner = {.t = {.t = 6}}}};
        printf("%d %d %d", names.class__2, sevens.y.b, nested.x.inner.t.t);
    """
    assert run_c(folder, statements) == "2 5 6"


@needs("cobc")
def test_cobol_sample(folder):
    render(folder, "cobol", SAMPLE)
    shown = run_cobol(
        folder,
        "MOVE -12.5 TO FINE",
        "MOVE 42 TO VISITORS (7, 12)",
        'DISPLAY FINE " " FUNCTION LENGTH (FINE) " " VISITORS (7, 12)',
    )
    assert shown == "-00012.50 4 +0000000042\n"


@needs("cobc")
def test_cobol_awkward_names(folder):
    render(folder, "cobol", AWKWARD, "-DMAX_OCCURS=3")
    shown = run_cobol(
        folder,
        "INITIALIZE TYPING-ARGS TYPING-ARGS-2 CLASS-ARGS",
        'MOVE "abc" TO DATE-ITEM-3 (2, 2, 2, 3, 2, 2, 2, 2)',
        "DISPLAY DATE-ITEM-3 (2, 2, 2, 3, 2, 2, 2, 2)",
        "DISPLAY FUNCTION LENGTH (A-VERY-LONG-NAME-THAT-NO-COB-2 (1))",
    )
    assert shown == "abc\n9\n"
    assert max(map(len, folder.read("api.cpy").splitlines())) <= 72


@needs("cobc")
def test_every_word_that_the_cobol_compiler_knows_can_be_a_parameter(folder):
    listings = ("--list-reserved", "--list-intrinsics", "--list-mnemonics", "--list-registers")
    known = "".join(folder.run("cobc", listing).stdout for listing in listings)
    words = sorted(set(re.findall(r"^[A-Z][A-Z0-9-]+\b", known, re.MULTILINE)))
    render(folder, "cobol", "Library 'L' Is " + program("\n".join(f"1 {word} (A1)" for word in words)))
    names = re.findall(r"02  (\S+)", folder.read("api.cpy"))
    assert len(set(names)) == len(words) > 900
    folder.write({"main.cob": cobol_program(f"MOVE SPACE TO {name}" for name in names)})
    folder.run("cobc", "-Wall", "-Werror", "-fsyntax-only", "main.cob")


@pytest.mark.parametrize(
    ("parameters", "reason"),
    [
        ("1 Wide (N39)", "Wide has 39 digits"),
        ("1 Big (A1000/1000,1000)", "more than the 256 MiB"),
        ("1 Huge (A2000000000/2000000000,2000000000,2000000000)", "more than the 256 MiB"),
        (" ".join(f"{level} G" for level in range(1, 49)) + " 49 Deep (L)", "Deep needs level 50"),
        (" ".join(f"{level} G (/1,1,1)" for level in range(1, 6)) + " 6 X (L/1,1)", "X needs 17 subscripts"),
    ],
    ids=["digits", "size", "overflow", "levels", "subscripts"],
)
def test_a_program_that_cobol_cannot_hold_is_left_out_with_a_warning(folder, parameters, reason):
    result = render(folder, "cobol", "Library 'L' Is " + program(parameters) + program("1 X (L)", "Fine"))
    assert "program P is left out" in result.stderr
    assert reason in result.stderr
    assert re.findall(r"01  (\S+)", folder.read("api.cpy")) == ["FINE-ARGS."]


def test_python_stubs_pass_mypy_and_ruff_and_can_be_used(folder):
    render(folder, "python", SAMPLE, "-Flending")
    render(folder, "python", AWKWARD, "-Fawkward")
    render(folder, "python", "Library 'L' Is " + program("1 X (L) In"), "-Fbare")
    user = """\
import datetime
import decimal

import awkward
import lending


def fine(system: lending.Lending) -> decimal.Decimal:
    return system.give_back(barcode="A1", dropped_at=datetime.datetime.now()).fine


print(awkward.AB(inner=awkward.AB2(t=awkward.T(t=6))).inner.t.t, awkward.T2(other=decimal.Decimal(7)).other)
"""
    folder.write({"user.py": user})
    folder.run(sys.executable, "-m", "mypy", "--strict", "--cache-dir=.mypy", "user.py", "bare.py")
    stubs = ("lending.py", "awkward.py", "bare.py")
    folder.run(sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", *stubs)
    assert folder.run(sys.executable, "user.py").stdout == "6 7\n"


@pytest.mark.parametrize(("kit", "ending"), [("c", "h"), ("cobol", "cpy"), ("python", "py")])
def test_output_names_its_source_and_goes_where_the_job_says(folder, kit, ending):
    job = f'language = "entirex"\ntemplates = ["kit:idl-{kit}"]\nmodels = ["api.idl"]\n'
    configuration = f'[jobs.plain]\n{job}[jobs.named]\n{job}output = "out/{{stem}}.txt"\n'
    folder.write({"tplgen.toml": configuration, "api.idl": SAMPLE.read_bytes()})
    assert folder.generate()["written"] == [f"api.{ending}", "out/api.txt"]
    assert folder.read("out/api.txt") == folder.read(f"api.{ending}")
    assert f"Generated by tplgen (kit:idl-{kit}) from api.idl." in folder.read("out/api.txt").splitlines()[0]
    assert folder.tplgen("lint").stdout == "0 errors, 0 warnings\n"


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("kit", KITS)
def test_the_steps_of_a_kit_grow_with_the_parameters(folder, monkeypatch, kit, shape):
    steps = []
    monkeypatch.setattr(Budget, "spend", lambda _, count: steps.append(count))

    def count_steps(parameters):
        steps.clear()
        render(folder, kit, f"Library 'L' Is\n{shape(parameters)}")
        return sum(steps)

    assert count_steps(360) <= 11 * count_steps(36)


def test_names_that_are_cut_to_one_stem_are_numbered_without_a_gap(folder):
    names = "".join(f"1 Gross-Weight-At-The-Loading-Bay{n} (I4)\n" for n in range(11))
    render(folder, "cobol", f"Library 'L' Is {program(names)}")
    ends = re.findall(r"GROSS-WEIGHT-AT-THE-LOADING(\S*)", folder.read("api.cpy"))
    assert ends == ["-BA", *(f"-{n}" for n in range(2, 12))]
