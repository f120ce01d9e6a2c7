"""Applications: modules and procedures, and the extensions and code that a model plugs into them."""
