"""The programs that start a run for the user. Each calls `engine/build.py`, and none imports a language.

doit/    the tasks behind `tplgen.tasks`
hook/    the pre-commit hook
watch/   the watcher
depfile  the list of inputs for make and ninja
"""
