"""Prompts with no dialogs: answers come from the model or from `defines`, else from the defaults."""
