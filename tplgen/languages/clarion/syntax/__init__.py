"""Template text to nodes. Only `parser` needs lark, and it is imported only when a parse is not cached."""
