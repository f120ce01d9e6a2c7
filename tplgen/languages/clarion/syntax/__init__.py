"""Parses a template file into nodes. The result depends on the text alone, and is cached.

Read in this order:

nodes         output lines, directives and the parsed file
expressions   the nodes of an expression
directives    the table of all directives
parser        splits a file into lines, and nests them in blocks and sections
output_lines  splits an output line into text and expansions
grammar       parses a directive or an expression, with grammar.lark
forms         checks a directive's arguments against the table
nesting       checks which directives stand inside which blocks
stored        rebuilds nodes from the cache
"""
