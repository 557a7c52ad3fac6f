"""Practice bench: run the experiment in the browser."""

from lib.ui.practice.page import show_practice

show_practice()
