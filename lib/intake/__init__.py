"""Bytes to a table, and a table to readings in SI."""
