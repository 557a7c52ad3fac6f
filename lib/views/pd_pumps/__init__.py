"""The PD Pumps page."""

from ..shared.budget import BUDGET_TAB
from ..shared.lab import Lab, Tab, plain_tab
from ..shared.own_numbers import OWN_NUMBERS_TAB
from ..shared.results import RESULTS_TAB
from ..shared.working import WORKING_TAB
from .choices import LineSettings
from .contrast import contrast_tab
from .demonstration import pressure_tab
from .duty import DutySettings, duty_tab
from .efficiency import efficiencies_view
from .flow import flow_tab
from .instruments import AdequacySettings, adequacy_tab
from .leakage import leakage_tab
from .slip import slip_tab

LAB = Lab(
    name="pd_pumps",
    page="pd_pumps",
    title="PD Pumps",
    purpose="Leakage, slip, efficiencies and instrument adequacy of gear, screw and piston pumps.",
    kind="displacement",
    template="rotary",
    examples=("simulated_rotary", "simulated_piston", "rotary_worked_row"),
    tabs=(
        Tab("Flow", LineSettings, flow_tab),
        Tab("Head and leakage", LineSettings, leakage_tab),
        Tab("Slip", LineSettings, slip_tab),
        plain_tab("Efficiency", efficiencies_view),
        Tab("Duty", DutySettings, duty_tab),
        Tab("Instruments", AdequacySettings, adequacy_tab),
        Tab("Beside a centrifugal", LineSettings, contrast_tab),
        Tab("Demonstration", LineSettings, pressure_tab, reported=False),
        RESULTS_TAB,
        WORKING_TAB,
        BUDGET_TAB,
        OWN_NUMBERS_TAB,
    ),
)
