"""Pump Lab's library. `docs/library.md` lists what is public."""
