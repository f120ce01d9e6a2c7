"""A job's `functions`: Python files whose functions the templates can call. One of those is a *helper*.

signatures  finds the helpers in a file without running it
importer    runs the files, and the project's modules that they import, through the engine's recorded reads
calls       calls a helper: converts its arguments and its result, and turns what goes wrong into errors
"""
