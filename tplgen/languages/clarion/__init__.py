"""The Clarion template language, and the models that it works on."""
