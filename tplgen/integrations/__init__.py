"""tplgen inside other programs. All but lsp/ start runs through `engine/build.py`, and import no language.

doit/    the tasks behind `tplgen.tasks`
hook/    the pre-commit hook
watch/   the watcher
lsp/     the language server
depfile  the list of inputs for make and ninja
"""
