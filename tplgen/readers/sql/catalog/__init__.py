"""The state of the database, apart from the parsing of statements.

Read in this order:

    objects           tables, columns, constraints and types, as plain data
    catalog           holds them, finds them, and is the only thing that changes them
    namespace         its indexes
    forms             what columns that differ only in name share
    generated_names   the names that databases give to nameless constraints
"""
