"""From a script's text to tokens. Nothing here knows the catalog.

Read in this order:

    scanner       finds the DDL statements, and skips data and comments
    lexer         splits one statement into tokens
    tokens        the cursor that the statement parsers read with
    expressions   defaults, and the values that a CHECK lists
"""
