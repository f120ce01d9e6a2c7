"""Software AG IDL and the template language of the EntireX IDL compiler.

Read in this order:

language       the interface to the engine: one module for each template and IDL file
settings       the options and switches of a run
rendering      one run, from loading to the finished outputs
loading        finds and parses IDL files and templates, through the parse cache
idl/           the grammar, model and checks of IDL files
template/      the grammar and syntax tree of templates
runtime/       runs a template's statements
linting        `tplgen lint`: the errors that show without running
parsing        error recovery, shared by both lark parsers
serialization  syntax trees to and from the JSON of the parse cache
"""
