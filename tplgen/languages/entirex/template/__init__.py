"""Parses templates into trees of statements.

Read in this order:

nodes          the classes of the syntax tree
vocabulary     the substitution sequences, flags and `%using` targets
grammar.lark   the syntax of statements
parser         builds the syntax tree from the parse tree
strings        parses the inside of a string
conditionals   `#ifdef`, which filters tokens before they are parsed
syntax_errors  the messages and hints for syntax errors
"""
