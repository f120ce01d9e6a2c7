"""Parsing of xBase text. Nothing here depends on which rules are in force.

Read in this order:

tokens       the kinds of token, and how tokens are written back as text
dialects     where Xbase++ and Harbour read one text in two ways
scanner      from a file to logical lines: comments removed, continued lines joined
inline_c     the C code of HB_INLINE
directives   the name and arguments of a `#` line
rules        the data classes of a parsed `#command`, `#translate` or `#define`
rule_lexer   splits a rule's text into markers, brackets and tokens
rule_parser  builds a `Rule` from them
text_blocks  lines that are not code: TEXT blocks and dumps of C code
"""
