"""Marking: a whole class's sheets at once."""

from lib.ui.marking.page import show_marking

show_marking()
