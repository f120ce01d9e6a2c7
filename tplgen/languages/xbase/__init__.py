"""The xBase preprocessor: `#command`, `#translate` and the directives around them.

Read in this order:

language      the interface to the engine: one module for each source file
options       what a job's `defines` and `output` mean
syntax/       from text to tokens, logical lines, directives and rules
rewriting/    applies the rules to one statement
runtime/      reads a source and its headers line by line, and writes the output
syntax_check  `tplgen lint --syntax-only`
errors        the position of an error within its line, and the errors that end a run
"""
