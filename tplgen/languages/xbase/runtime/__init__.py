"""Runs the preprocessor over one source and the headers that it includes.

Read in this order:

preprocessor  the main loop: one logical line at a time
cursor        the current file and line, and the diagnostics so far
definitions   runs the directives that change rules or choose a branch
branches      the stack of open `#if` directives
conditions    evaluates the condition of an `#if`
headers       finds headers, and caches the rules that they define
encodings     files in another encoding than the output's
code_blocks   code blocks that span several lines
predefined    `__FILE__`, `__LINE__` and the like
listing       the output, with its `#line` markers
"""
