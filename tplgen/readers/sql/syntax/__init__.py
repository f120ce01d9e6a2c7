"""From a script's text to tokens. Nothing here knows the catalog.

Read in this order:

    scanner       finds the DDL statements, and skips data and comments
    misspellings  recognises a misspelt CREATE, ALTER or DROP for the scanner
    lexer         splits one statement into tokens
    names         identifiers, and how each database compares them
    tokens        the cursor that the statement parsers read with
    expressions   defaults, and the values that a CHECK lists
    strings       the text of SQL that a script builds in a string
"""
