"""Parses each kind of DDL statement, and applies it to the catalog.

Read in this order:

    dispatch            chooses the function for a statement
    tables              CREATE TABLE
    copies              its LIKE and INHERITS
    drop_table          DROP and RENAME TABLE
    columns             a column's definition
    column_types        a column's type
    constraints         parses keys, foreign keys and checks
    add_constraints     adds them to a table, as each database does
    references          finds the table and the columns that a statement names
    options             the clauses that do not affect the model
    alter_table         ALTER TABLE, and the order of its actions
    alter_column        those of its actions that work on columns
    indexes, views, sequences, comments
    schemas             schemas and the search path
    named_types         enums, domains and alias types
    system_procedures   SQL Server's sp_rename and extended properties
"""
