"""The xBase preprocessor: `#command`, `#translate` and the directives around them.

scanner       text to logical lines of tokens
directives    what a `#` line asks for; `patterns` reads a rule, and `conditions` an `#if`
definitions   carries out those that change the rules, or choose among `branches`
rulebook      the rules in force, indexed by their first token
expander      rewrites one statement, with `matcher` for search rules and `results` for the rest
preprocessor  walks a source and its headers, and fills a `listing`
"""
