"""Reads model files, in any supported format, into a `tplgen.model.model.Model`.

Each format's reader returns the same kind of document, which is validated and indexed once. Read in order:

    load            the entry point: a job's files in, one model out
    files           chooses each file's reader, and caches its result
    document        what a reader returns: data with locations
    yaml, json      the readers of tplgen's own format; quick_yaml is a fast path for large files
    migrations/     which SQL files run, and in what order
    sql_files       all of a job's SQL as one file, read again only as far as an edit reaches
    sql/, clarion/  the readers of SQL scripts and of Clarion's exports
    validate/       checks one document
    parts           splits a valid document into entries that can be cached
    assembly        merges the parts of all files into the model
    references      checks the names that cross files
    filters         removes the tables and columns that the job leaves out

`data/` reads a job's `data`, which is no model.

Three modules serve template directives: `defaults` (#DEFAULT and its kin), `merge` (#IMPORT) and
`export` (#EXPORT). `yaml_writer` serves `tplgen model`.
"""
