"""Parses each kind of DDL statement, and applies it to the catalog.

Read in this order:

    tables              CREATE, DROP and RENAME of tables and indexes
    columns             a column's definition
    column_types        a column's type
    constraints         keys, foreign keys and checks
    options             the clauses that do not affect the model
    alter_table         ALTER TABLE
    named_types         enums, domains and alias types
    system_procedures   SQL Server's sp_rename and extended properties
"""
