"""Compiles nodes to Python functions of the form `code(run, scope)`.

Read in this order:

templates    compiles each section or block on first use, and keeps the code
statements   output lines and directives
expressions  expressions, as values, text or conditions
conversions  the inline forms of conversions and comparisons
hot_groups   compiles a group again once it is called often, with the locals that `usage` finds
trees        builds the Python syntax tree, with a template position on each node
"""
