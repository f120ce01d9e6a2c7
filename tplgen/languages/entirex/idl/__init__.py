"""IDL files: their grammar, the model that they describe, and its rules."""
