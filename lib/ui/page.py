"""The two calls that every lab's page makes: `open_lab` at its top, `run_lab` at its end."""

from functools import partial

from .address import read_address, write_address
from .data_panel import draw_data_panel
from .export_tab import export_tab
from .frame import draw_frame
from .lab import Lab, Tab
from .readings_tab import readings_tab
from .result_tabs import results_tab, uncertainty_tab, working_tab
from .rig_form import rig_tab
from .session import current


def open_lab(page: str) -> Lab:
    session = current()
    lab = Lab(session, read_address(session, page))
    draw_frame(session, page)
    draw_data_panel(lab)
    return lab


def run_lab(lab: Lab, tabs: dict[str, Tab]) -> None:
    """Draw the page's own tabs, then those that all labs share, unless the page has its own."""
    shared = {"Results": results_tab, "Working": working_tab, "Uncertainty": uncertainty_tab}
    if not lab.session.presenting:
        shared |= {"Readings": readings_tab, "Rig": rig_tab, "Export": export_tab}
    lab.tabs = {title: tab for title, tab in tabs.items() if title not in shared}
    lab.tabs |= {title: tabs.get(title) or partial(tab, lab) for title, tab in shared.items()}
    write_address(lab.session, lab.name)
    lab.draw_tabs()
