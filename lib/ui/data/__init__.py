"""The data step: examples, the file drop, and how a sheet was read."""
