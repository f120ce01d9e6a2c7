"""What `render`, `idl` and `preprocess` have in common."""

from tests.support.zoo import tables

IDL = "Library 'L' Is Program 'P' Is Define Data Parameter 1 X (L) End-Define"


def test_a_folder_is_not_taken_for_a_misspelt_file(folder):
    folder.write({"src/main.prg": "? 1\n"})
    said = folder.tplgen("preprocess", "src", status=2).stderr
    assert "src is a folder" in said and "src/*" in said


def test_names_that_differ_only_in_letter_case_are_refused(folder):
    before = folder.write({"t.tpl": '%file "a.h" "1" %file "A.h" "2"', "m.idl": IDL}).tree()
    said = folder.tplgen("idl", "-t", "t.tpl", "m.idl", status=2).stderr
    assert "t.tpl:1:17: error: A.h would replace the output a.h" in said
    assert folder.tree() == before


def test_two_modules_cannot_write_one_file(folder):
    folder.write({"t.tpl": "#CREATE('all')\n%File\n#CLOSE\n", "m.yaml": tables(Ape="Id", Bat="Id")})
    said = folder.tplgen("render", "t.tpl", "m.yaml", "--each", "%File", "--out-dir", ".", status=2).stderr
    assert "all would replace the output all" in said


def test_render_reads_and_writes_a_code_page(folder):
    folder.write({"t.tpl": "#CREATE('out')\n%(UPPER('ёж'))\n#CLOSE\n".encode("cp1251")})
    folder.tplgen("render", "t.tpl", "--encoding", "cp1251", "--out-dir", ".")
    assert (folder / "out").read_bytes() == "ЁЖ\n".encode("cp1251")
