"""The model that templates see: a dictionary of tables and an application, whatever files they came from.

It knows no reader and no template language. Read in order:

    elements                        the base of all types
    dictionary, application         the types: tables, fields, keys; modules, procedures, embeds
    entries                         decodes an element on first use, and records the read
    tables, relations, procedures   the indexes of entries
    model                           ties them together, and gives the digest of each recorded read
    data                            a job's `data`, which has any shape and facts of its own

The rest derive Clarion's details from an element: `declarations` (source text), `windows`, `columns`,
`events`, `widths` and `populating` (windows and reports), `formulas`, `project` and `stamps`.
`source_lines` splits Clarion source into statements for them.
"""
