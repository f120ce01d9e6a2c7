"""Rules that the reference leaves open, and that Clarion's own chains rely on."""

from tests.languages.clarion.runtime.support import job, rendered

HEAD = "#TEMPLATE(Farm,'A farm')\n#MODULE(Plain,'A module')\n"


def module_text(folder, sections, *procedures):
    model = f"modules: [{{name: m.txt, procedures: [{', '.join(procedures)}]}}]"
    folder.write({"tplgen.toml": job(), "t.tpl": HEAD + sections, "m.yaml": model}).generate()
    return folder.read("out/m.txt")


def test_a_procedure_runs_before_its_parent(folder):
    sections = """\
#PROCEDURE(Base,'Has the text')
#EMBED(%Body,'The body')
#PROCEDURE(Derived,'Declares what its blocks need'),PARENT(Base)
#EQUATE(%Crop,'oats')
#AT(%Body)
sow %Crop
#ENDAT
"""
    assert module_text(folder, sections, "{name: p, template: Derived}") == "sow oats\n"


def test_the_notes_of_a_module_stop_at_its_procedures(folder):
    sections = """\
#EMPTYEMBED('nothing at ' & %EmbedID)
#EMBED(%Top,'The top')
#PROCEDURE(Chore,'A chore')
#EMBED(%Body,'The body')
done
"""
    assert module_text(folder, sections, "{name: p, template: Chore}") == "nothing at %Top\ndone\n"


def test_reading_a_prompt_of_another_procedure_does_not_start_it(folder):
    sections = """\
#PROCEDURE(Chore,'A chore')
#PROMPT('Tool',@S10),%Tool,DEFAULT('fork')
#ATSTART
  #SET(%Starts,%Starts + 1)
#ENDAT
#PROCEDURE(Survey,'Looks at a chore')
#FIX(%Procedure,'dig')
#CONTEXT(%Procedure)
%Tool, %Starts starts
#ENDCONTEXT
#APPLICATION('Counts')
#EQUATE(%Starts,0)
"""
    text = module_text(folder, sections, "{name: look, template: Survey}", "{name: dig, template: Chore}")
    assert text == "fork, 0 starts\n"


def test_prepare_in_a_group_runs_and_an_answer_overrides_it(folder):
    sections = """\
#PROCEDURE(Chore,'A chore')
#INSERT(%ToolPrompts)
%Procedure: %Tool
#GROUP(%ToolPrompts)
#PROMPT('Tool',@S10),%Tool
#PREPARE
  #SET(%Tool,'spade')
#ENDPREPARE
"""
    procedures = "{name: a, template: Chore}", "{name: b, template: Chore, prompts: {Tool: hoe}}"
    assert module_text(folder, sections, *procedures) == "a: spade\nb: hoe\n"


def test_an_extension_from_a_default_is_prepared(folder):
    sections = """\
#PROCEDURE(Chore,'A chore')
#EMBED(%Body,'The body')
#DEFAULT
NAME Usual
[COMMON]
FROM Farm Chore
[ADDITION]
NAME Farm Wash
[INSTANCE]
INSTANCE 1
#ENDDEFAULT
#EXTENSION(Wash,'Washes up'),PROCEDURE
#PROMPT('With',@S10),%With
#PREPARE
  #SET(%With,'soap')
#ENDPREPARE
#AT(%Body)
wash with %With
#ENDAT
"""
    assert module_text(folder, sections, "{name: p, template: Chore}") == "wash with soap\n"


def test_a_loop_over_a_declared_list_puts_its_parent_back(folder):
    template = """\
#DECLARE(%Pen),MULTI
#DECLARE(%Pet,%Pen),MULTI
#ADD(%Pen,'north')
#ADD(%Pen,'south')
#ADD(%Pet,'otter')
#FOR(%Pet)
  #FIX(%Pen,'north')
#ENDFOR
%Pen %Pet
"""
    assert rendered(folder, template).stdout == "south otter\n"


def test_comments_start_in_column_51(folder):
    assert rendered(folder, "x #<! why\n").stdout.index("!") + 1 == 51


def test_a_block_with_no_output_has_only_the_files_that_it_opens(folder):
    sections = """\
#PROCEDURE(Chore,'A chore')
#PREPARE
  #CREATE('note.txt')
noted
  #CLOSE
dropped
#ENDPREPARE
done
"""
    assert module_text(folder, sections, "{name: p, template: Chore}") == "done\n"
    assert folder.read("out/note.txt") == "noted\n"
