"""Model files. Each reader turns its format into the same document, which is checked and indexed once."""
