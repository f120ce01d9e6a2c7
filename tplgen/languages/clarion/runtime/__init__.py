"""What compiled templates run on.

Read in this order:

run            the state of one module's rendering
scopes         which symbol a name stands for
symbols        the base classes of symbols, and declared symbols with one value
lists          declared lists
cursors        built-in lists, and the instance that each is fixed to
state_symbols  the built-in symbols that describe the run
actions        the simple directives
loops          #LOOP
groups         calls of a #GROUP
embeds         embed points
functions      the built-in functions that need the run
service        puts the result of a #SERVICE into symbols
files          the files that a module writes and reads
writer         indentation, lines held back, and the map to template lines
pitfalls       warnings about likely mistakes
budget         the limits on steps and memory
trace          finds the template line that is running
"""
