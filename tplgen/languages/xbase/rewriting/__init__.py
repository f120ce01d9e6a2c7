"""Applies rules to the tokens of one statement.

Read in this order:

rule_set  the rules in force, indexed by their first token
expander  tries them in order, until none matches
matcher   matches one search rule, and captures the values of its markers
results   builds the replacement from those values
budget    the step limit that stops circular rules
"""
