"""Clarion's own exports: DCTX and TXD for dictionaries, TXA for applications."""
