"""PD Pumps: leakage, efficiencies and instrument adequacy."""

from lib.ui.page import show_page
from lib.views.pd_pumps import LAB

show_page(LAB)
