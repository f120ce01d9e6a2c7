"""What compiled templates run on. A `Run` is the state of one module's rendering."""
