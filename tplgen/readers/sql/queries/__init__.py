"""Works out the columns of a query: their names, their types, and whether they may be NULL.

sqlglot parses the query, and only this package imports it. Names and types are resolved here, against the
catalog, because sqlglot's own types know no enum, no domain and no NULL.

Read in this order:

    values        what is known of one expression, and the scope in which names are looked up
    select        SELECT, its FROM clause, set operations and common table expressions
    expressions   the value of an expression
    types         how types combine
    calls         the value of a function call
    functions     what the databases' built-in functions return
"""
