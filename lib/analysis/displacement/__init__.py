"""A displacement pump's line, and the questions that its test answers."""
