"""Reads IDL files.

Read in this order:

model         libraries, programs, structures and parameters
grammar.lark  the syntax
parser        builds the model from the parse tree
types         parses data types and array bounds
checks        the rules that the grammar cannot express
"""
