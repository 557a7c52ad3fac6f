"""System Curve: what flow will I get, and why? Its second half is the pipe-friction lab."""

from lib.ui.page import show_page
from lib.views.system_curve import LAB

show_page(LAB)
