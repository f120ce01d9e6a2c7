"""The state of the database, apart from the parsing of statements: see `catalog`."""
