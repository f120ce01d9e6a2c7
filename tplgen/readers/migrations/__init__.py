"""Which of a job's SQL files run, in what order, and which part of each.

This step comes before the SQL reader and parses no statement. It decides from the files' names, a tool's
journal or plan, and the text of a few files. All are read through `Inputs`, so they are dependencies.
Read in order:

    selection   the entry point: a job's SQL paths in, the scripts in order out
    series      what a tool's rules look at, and what they return
    tools       the table of migration tools, one row each
    folders     the rules of the tools that run one folder's files by name
    flyway, liquibase, journals, sqlproj
                the rules of the others; `journals` has Drizzle and Sqitch
    plain       the rules for files that belong to no tool
    sections    the part of one file that runs
"""
