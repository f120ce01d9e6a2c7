#! The block `tables` in the look-up pages of the Clarion reference. The functions are in clarion_reference.py.
#CREATE('clarion-directives.md')
Sections, prompts and embed points may also have these attributes of Clarion's dialogs:
%(DIALOG_ATTRIBUTES()).

%(DIRECTIVE_TABLES())

#CLOSE
#CREATE('clarion-functions.md')
%(FUNCTION_TABLES())

#CLOSE
#CREATE('clarion-symbols.md')
%(SYMBOL_TABLES())

#CLOSE
