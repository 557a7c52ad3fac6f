"""Readings to results."""
