"""Rig files: what the sheet does not say about the bench."""
