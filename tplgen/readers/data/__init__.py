"""Reads a job's `data`: YAML, JSON, TOML, CSV and TSV files of any shape, as `tplgen.model.data` trees.

load   chooses each file's reader, and checks the depth of what it returns
csv    CSV and TSV, as spreadsheets and people save them
toml   TOML, and the lines of its values

YAML and JSON go through the same readers as models do.
"""
