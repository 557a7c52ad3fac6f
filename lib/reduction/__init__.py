"""Readings to operating points, with their limits and the record of how each was reached."""
