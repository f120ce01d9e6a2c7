"""Validates one document against the types in `tplgen.model`.

Read in order:

    keys    the keys that each type accepts
    shapes  checks and converts each value; `check_element` is the entry point
    rules   checks that involve several values of one element
    errors  collects what is wrong
"""
