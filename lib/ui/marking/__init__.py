"""The Marking page."""
