"""What the language server asks of the engine. These functions run in a worker, and write no file.

projects    the projects and jobs of the open files, seen with the editor's unsaved text
checks      the diagnostics of the open files
hand_edits  the edits to an output that would stop a run
origins     where a line of an output came from
index       the names that a job's Clarion templates can use
samples     a symbol's values in the job's model
preview     what a file's job would generate

Each function that the server calls takes `Projects` first. Paths in its arguments and result are absolute.
"""
