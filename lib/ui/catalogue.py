"""The labs: their pages, examples and templates."""

from dataclasses import dataclass

from ..rig.file import Kind


@dataclass(frozen=True)
class LabInfo:
    page: str
    title: str
    purpose: str
    kind: Kind
    template: str
    examples: tuple[str, ...]

    @property
    def script(self) -> str:
        return f"pages/{self.page}.py"


LABS = {
    "single_pump": LabInfo(
        "single_pump",
        "Single Pump",
        "Head, power and efficiency against flow, with fits and the maker's curves.",
        "centrifugal",
        "single",
        ("alberta_single", "simulated_electrical", "alberta_maker_speeds"),
    ),
    "series_parallel": LabInfo(
        "series_parallel",
        "Series/Parallel",
        "Two pumps against what one predicts, and what other sets would do.",
        "centrifugal",
        "pairs",
        ("alberta_pairs", "purdue_pumps"),
    ),
    "similarity": LabInfo(
        "similarity",
        "Coefficients and Similarity",
        "Curves collapsed onto one, the velocity triangle and the affinity laws.",
        "centrifugal",
        "single",
        ("alberta_single", "alberta_maker_speeds", "alberta_maker_trims", "simulated_family"),
    ),
    "system_curve": LabInfo(
        "system_curve",
        "System Curve",
        "What flow will I get, and why? Operating point, cavitation and pipe friction.",
        "centrifugal",
        "single",
        (
            "small_loop",
            "small_loop_printed",
            "purdue_small_duty",
            "purdue_large_duty",
            "simulated_electrical",
        ),
    ),
    "pd_pumps": LabInfo(
        "pd_pumps",
        "PD Pumps",
        "Leakage, slip, efficiencies and instrument adequacy of gear, screw and piston pumps.",
        "displacement",
        "rotary",
        ("simulated_rotary", "simulated_piston", "rotary_worked_row"),
    ),
    # The System Curve page's second half, with readings of its own.
    "pipe_friction": LabInfo(
        "system_curve", "Pipe friction", "", "pipe", "pipe", ("simulated_tube", "purdue_pipe")
    ),
}
PAGES = [info for name, info in LABS.items() if name == info.page]
