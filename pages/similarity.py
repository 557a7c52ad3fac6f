"""Coefficients and Similarity: curves made dimensionless, and the affinity laws."""

from lib.ui.page import show_page
from lib.views.similarity import LAB

show_page(LAB)
