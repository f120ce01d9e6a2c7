"""Clarion's template language, for any target.

A template is parsed into nodes, compiled to Python code on first use, and run once for each module.

Read in this order:

language      the interface to the engine: loads a job and chooses its plan
plans/        the three kinds of job: each lists its modules and renders one
syntax/       from text to nodes
registry      follows includes, and finds sections by name
outline       what a section declares rather than runs: prompts, #AT blocks, defaults
compiler/     from nodes to Python code
runtime/      what that code runs on: symbols, scopes, files, embed points
symbols/      the built-in symbols that come from the model
data_symbols  the symbols that come from a job's `data`
functions/    the built-in functions that need no state
helpers/      the job's own Python functions
prompts/      answers, defaults and validation
application/  modules, procedures and their extensions
services/     #SERVICE, which reads class headers
lint          `tplgen lint`
misplaced     warnings about what has no effect where it stands
pitfalls      warnings about a newcomer's likely mistakes in a plain template
hints         suggestions for an unknown name
"""
