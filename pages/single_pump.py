"""Single Pump: head, power and efficiency against flow."""

from lib.ui.page import show_page
from lib.views.single_pump import LAB

show_page(LAB)
