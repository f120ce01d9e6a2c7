"""The model that Clarion templates see: a dictionary and an application, whatever files they came from."""
