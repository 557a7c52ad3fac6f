"""A pipe system as the user wrote it. Values stay text, so a wrong one is kept to be corrected."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class ElementSpec:
    name: str = ""
    type: str = "pipe"  # "pipe", "fitting" with its own K, "throttle", or a listed fitting
    side: Literal["delivery", "suction"] = "delivery"
    bore: str = ""
    length: str = ""
    material: str = ""
    roughness: str = ""
    k: float | None = None
    count: int = 1


@dataclass(frozen=True)
class PumpSpec:
    """A curve known only by its coefficients: H = a - b Q^c in the units named."""

    name: str = "Typed curve"
    a: float = 0.0
    b: float = 0.0
    c: float = 2.0
    flow_unit: str = ""
    head_unit: str = ""


@dataclass(frozen=True)
class SuctionSpec:
    """One point of the maker's NPSH-required curve."""

    flow: str = ""
    head: str = ""


@dataclass(frozen=True)
class SystemSpec:
    lift: str = "0 m"
    source_pressure: str = "0 kPa"
    delivery_pressure: str = "0 kPa"
    surface_height: str = "0 m"  # of the source's surface above the pump's inlet
    friction: Literal["colebrook", "darcy", "fanning"] = "colebrook"
    friction_factor: float | None = None
    loss_uncertainty: str = "10 %"
    elements: tuple[ElementSpec, ...] = ()
    pumps: tuple[PumpSpec, ...] = ()
    npsh_required: tuple[SuctionSpec, ...] = ()


# What a rig with no system is shown with, until the user edits it.
STARTER_SYSTEM = SystemSpec(
    elements=(
        ElementSpec("Pipe", bore="25 mm", length="10 m", material="PVC"),
        ElementSpec("Valve", "throttle", bore="25 mm", k=0.0),
    )
)
