"""The data step, which every page has: the questions, the painted sheet and the bench."""
