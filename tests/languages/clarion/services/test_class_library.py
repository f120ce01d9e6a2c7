import pytest

from tplgen.diagnostics import TplgenError, headline
from tplgen.engine.one_off import one_off_inputs
from tplgen.job import Job
from tplgen.languages.clarion.services import run_service

ANIMALS = """\
!ABCIncludeFile(Zoo)
  OMIT('_End_',_AnimalsPresent_)
Diet      GROUP,TYPE
Grams       LONG
          END
Noisy     INTERFACE
Call        PROCEDURE(<STRING Sound>),BYTE,PASCAL
          END
Animal    CLASS,TYPE,IMPLEMENTS(Noisy),MODULE('animals.clw')
Name        string(20),PROTECTED
Chip        &Scanner,PRIVATE
Meals       GROUP(Diet).
Feed        PROCEDURE(LONG Grams = 10, |  ! a comment
                      <*STRING Note>),BYTE,PROC,VIRTUAL
Feed        PROCEDURE                    !,EXTENDS
Scan        PROCEDURE,PRIVATE
Weigh       FUNCTION(),REAL,NAME('weigh') !,FINAL ! in grams
          END
  OMIT('**')
Dodo      CLASS
          END
  **
  MAP
    MODULE('animals.clw')
Census      PROCEDURE(FILE Pens),LONG,C
      Hidden(LONG)
  . .
_End_
"""
CATS = """\
  !abcincludefile
Cat  CLASS(ANIMAL),TYPE
Feed   PROCEDURE,DERIVED
     END
"""


@pytest.fixture
def read(folder, monkeypatch):
    def read(files, include_dirs=("inc",)):
        folder.write(files)
        monkeypatch.chdir(folder.root)
        job, host = one_off_inputs(Job("zoo", include_dirs=include_dirs))
        lists = run_service("GenReadABCFiles", job, host)
        return by_value(lists) | {"warnings": [headline(warning) for warning in host.warnings]}

    return read


def by_value(children):
    return {
        name: {row.value: by_value(row.children) for row in held} if isinstance(held, list) else held
        for name, held in children.items()
    }


def prototypes(library, owner, method):
    return library["pClassName"][owner]["pClassMethod"][method]["pClassMethodPrototype"]


def having(facts, prefix):
    return {name.removeprefix(prefix): value for name, value in facts.items() if value}


def test_a_class_with_its_methods_and_properties(read):
    library = read({"inc/animals.inc": ANIMALS})
    assert list(library["pClassName"]) == ["Animal"]
    animal = library["pClassName"]["Animal"]
    assert (animal["pClassCategory"], animal["pClassIncFile"]) == ("ZOO", "animals.inc")
    assert list(animal["pClassImplements"]) == ["Noisy"]
    assert {name: having(facts, "pClassProperty") for name, facts in animal["pClassProperty"].items()} == {
        "Chip": {"Prototype": "&SCANNER", "Private": 1},
        "Name": {"Prototype": "STRING(20)", "Protected": 1},
    }
    methods = {
        name + prototype: having(facts, "pClassMethod")
        for name in animal["pClassMethod"]
        for prototype, facts in prototypes(library, "Animal", name).items()
    }
    assert methods == {
        "Feed()": {"Extends": 1, "ParentCall": "PARENT.Feed"},
        "Feed(LONG Grams = 10,<*STRING Note>),BYTE": {
            "Virtual": 1,
            "ProcAttribute": 1,
            "ReturnType": "BYTE",
            "ParentCall": "PARENT.Feed(Grams,Note)",
        },
        "Scan()": {"Private": 1},
        "Weigh(),REAL": {
            "Final": 1,
            "ReturnType": "REAL",
            "ParentCall": "PARENT.Weigh()",
            "ExtName": "weigh",
        },
    }
    assert library["warnings"] == []


def test_interfaces_and_procedures(read):
    library = read({"inc/animals.inc": ANIMALS})
    call = library["pInterface"]["Noisy"]["pInterfaceMethod"]["Call"]["pInterfaceMethodPrototype"]
    assert call["(<STRING Sound>),BYTE"]["pInterfaceMethodCallConv"] == "PASCAL"
    assert list(library["pProcedure"]) == ["Census"]
    assert (
        library["pProcedure"]["Census"]["pProcedurePrototype"]["(FILE Pens),LONG"]["pProcedureCallConv"]
        == "C"
    )


def test_a_class_inherits_what_is_not_private(read):
    library = read({"inc/a_cats.inc": CATS, "inc/animals.inc": ANIMALS})
    cat = library["pClassName"]["Cat"]
    assert (cat["pClassCategory"], cat["pClassParent"]) == ("ABC", "ANIMAL")
    assert (list(cat["pClassMethod"]), list(cat["pClassProperty"])) == (["Feed", "Weigh"], ["Name"])
    own, inherited = prototypes(library, "Cat", "Feed").values()
    assert (own["pClassMethodInherited"], own["pClassMethodVirtual"]) == (0, 1)
    assert (inherited["pClassMethodInherited"], inherited["pClassMethodDefined"]) == (1, "Animal")


def test_only_marked_headers_count_and_an_earlier_folder_hides_a_later(read):
    files = {
        "inc/CATS.INC": CATS,
        "inc/plain.inc": "Ox CLASS\n END\n",
        "inc/cats.clw": CATS.replace("Cat ", "Lynx "),
        "more/cats.inc": CATS.replace("Cat ", "Puma "),
        "more/ants.int": CATS.replace("Cat ", "ant "),
    }
    assert list(read(files, ("inc", "more"))["pClassName"]) == ["Cat", "ant"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_header_as_windows_saves_it(read, encoding):
    saved = (ANIMALS.replace("a comment", "à la carte").replace("\n", " \t\r\n") + "\x1a").encode(encoding)
    assert read({"inc/animals.inc": saved}) == read({"inc/animals.inc": ANIMALS})


def test_a_mistake_in_a_header_is_a_warning_and_the_rest_is_read(read):
    library = read({"inc/ox.inc": "!ABCIncludeFile\nOx CLASS\nPull PROCEDURE(LONG a b)\nRest PROCEDURE\n"})
    assert list(library["pClassName"]["Ox"]["pClassMethod"]) == ["Rest"]
    assert library["warnings"] == [
        "inc/ox.inc:2:1: warning: this CLASS is never closed",
        "inc/ox.inc:3:1: warning: Pull is left out: 'LONG a b' is not a parameter",
    ]


def test_an_empty_library_is_a_warning(read):
    assert read({"inc/notes.txt": ""})["warnings"] == [
        "tplgen: warning: GenReadABCFiles found no class header"
    ]


def test_classes_that_derive_from_each_other_are_an_error(read):
    with pytest.raises(TplgenError, match=r"inc/loop\.inc:2:1: error: Hen has a circle of ancestors"):
        read({"inc/loop.inc": "!ABCIncludeFile\nHen CLASS(Egg).\nEgg CLASS(Hen).\n"})
