"""Runs a template over an IDL file.

Read in this order:

state        variables, flags and messages of one run
renderer     runs statements
loops        `%library`, `%program`, `%x_struct` and `%name`
cursor       the current position of those loops in the IDL file
expander     evaluates strings and conditions
sequences    the value of each substitution sequence, such as `%name`
outputs      the files being written

Helpers: arithmetic, comparisons, printf, flags and identifiers (name conversions), budget and errors.
"""
