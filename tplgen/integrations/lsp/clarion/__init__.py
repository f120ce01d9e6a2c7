"""The editor's features in Clarion templates. They work on any text, however broken.

tokens        the names in one line, and the calls that are open at each
spans         the lines that each block and section covers
definitions   the symbols, groups and embed points that a file defines
template      an open template, with the definitions of its job's other files
completion    what may be typed at a position
hover         descriptions and signatures
navigation    definitions, references, the outline and folding
"""
