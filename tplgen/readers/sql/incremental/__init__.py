"""Replays only the statements that an edit concerns, so that its cost does not grow with the schema.

No catalog is saved. The cache holds each table's model, and what each statement read and wrote. After an edit
the statements that matter are applied to an empty catalog, and the tables that they change are converted
again. Read in this order:

    saved      what the cache holds; it is all that is imported while no script changes
    accesses   a catalog that records what is read and written
    steps      which statements an edit makes necessary
    update     applies those, until they turn out to need no others
    conversion turns the tables that they change into what is saved

An error is never reported from here: `read_schema` reads everything again, and reports it.
"""
