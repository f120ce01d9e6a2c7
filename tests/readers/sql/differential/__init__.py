"""Runs random DDL on a real database and on the SQL reader, and compares their catalogs.

    databases   runs a statement on each database, and reads its catalog
    generators  makes up statements; those that the database refuses are thrown away
    compare     runs one sequence, and shortens one that shows a difference

`python -m tests.readers.sql.differential postgres 10000` makes a long run.
"""
