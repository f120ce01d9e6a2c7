"""Running a template over an IDL file."""
