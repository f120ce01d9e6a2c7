"""The limits that turn runaway input into an error. docs/limits.md states them."""

FILE_BYTES = 256 * 1024 * 1024
"""The size of one input file."""

NESTING = 100
"""Blocks, brackets, includes or model elements inside one another."""

CALL_DEPTH = 200
"""Template calls in progress at one time."""

LOOP_STEPS = 5_000_000
"""Rounds of loops, calls and rewrites in one module."""

VALUE_CHARACTERS = 16 * 1024 * 1024
"""The length of one computed string."""

OUTPUT_CHARACTERS = 128 * 1024 * 1024
"""All that one module writes, scratch files included."""
