"""The Marking page, for instructors."""
