"""Cells to a plan, by weighed evidence: shape first, then units, words, numbers and the whole."""

from .guessing import guess_plan
from .typed import interpret

__all__ = ["guess_plan", "interpret"]
