"""The template languages. None imports another, or the engine.

Read `tplgen/language.py` first: it is the interface that each package's `language.py` implements.

xbase    the `#command` and `#translate` preprocessor; the smallest
entirex  EntireX templates, and the IDL files that they read
clarion  Clarion's template language, which the kits are written in
"""
