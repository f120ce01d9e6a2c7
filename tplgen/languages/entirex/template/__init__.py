"""Templates: from their text to a tree of statements."""
