"""Series/Parallel: two pumps against what one predicts."""

from lib.ui.page import show_page
from lib.views.series_parallel import LAB

show_page(LAB)
