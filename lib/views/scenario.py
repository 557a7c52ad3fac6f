"""The pump and the system that the System Curve page has put together."""

from dataclasses import dataclass, field
from functools import cached_property

from ..analysis.characteristic import Arrangement, Pump, PumpSet
from ..analysis.fitting import fit_curve
from ..analysis.operating import Demand, OperatingPoint, operating_points, valve_for
from ..analysis.performance import Fitting, Performance
from ..analysis.record import Curve, Point, Reduction
from ..analysis.system import Fluid, System, build_system, fluid_of, typed_pump
from ..findings import Refusal
from ..physics.formula import nominal
from ..rig.system import PumpSpec, SystemSpec

Source = Curve | PumpSpec  # a tested curve, or typed coefficients
Members = tuple[tuple[Source, float], ...]  # each pump with its speed ratio


def pump_from(source: Source, gum: bool, fitting: Fitting) -> Pump:
    return (
        typed_pump(source)
        if isinstance(source, PumpSpec)
        else Performance(source, gum, fitting).pump()
    )


def pump_set(members: Members, arrangement: Arrangement, gum: bool, fitting: Fitting) -> PumpSet:
    """Pumps with one source share one fit, and so its errors."""
    sources = {
        source: pump_from(source, gum, fitting) for source in {source for source, _ in members}
    }
    scaled = {member: sources[member[0]].scaled(member[1]) for member in members}
    return PumpSet([scaled[member] for member in members], arrangement)


@dataclass(frozen=True)
class Scenario:
    """Its parts raise a `Refusal` when asked for, if what was typed cannot be used."""

    reduction: Reduction
    spec: SystemSpec
    members: Members
    arrangement: Arrangement = "parallel"
    fitting: Fitting = field(default_factory=Fitting)
    measured: Reduction | None = None  # readings of the system itself
    fit_measured: bool = False  # use lift + kQ² through them, in place of the table

    @cached_property
    def fluid(self) -> Fluid:
        return fluid_of(self.reduction)

    @cached_property
    def pumps(self) -> PumpSet:
        return pump_set(self.members, self.arrangement, self.reduction.gum, self.fitting)

    @property
    def pump(self) -> Pump:
        return self.pumps.pump

    @property
    def pump_name(self) -> str:
        ratio = self.members[0][1]
        slowed = f" at {100 * ratio:.0f} %" if ratio != 1 and len(self.members) == 1 else ""
        return f"Pump: {self.pump.label}{slowed}".replace("Pump: Readings", "Pump")

    @cached_property
    def system(self) -> System:
        """The system as it was built in the table."""
        return build_system(self.spec, self.fluid, self.reduction.gum)

    @property
    def measured_points(self) -> list[Point]:
        return [p for p in self.measured.points if p.has("flow", "head")] if self.measured else []

    @cached_property
    def demand(self) -> Demand:
        if not self.fit_measured:
            return self.system
        flows, heads = (
            [point[name] for point in self.measured_points] for name in ("flow", "head")
        )
        try:
            return fit_curve(flows, heads, "loss", self.reduction.gum)
        except Refusal:
            what = "fitting lift + kQ² needs the system's head at two flows or more."
            raise Refusal(
                "the system", what, "Drop a file of them, or build the system in the table."
            ) from None

    @cached_property
    def controllable(self) -> System:
        """The system in force, in a form that has a valve to turn."""
        return (
            self.demand if isinstance(self.demand, System) else self.system.as_fitted(self.demand)
        )

    @cached_property
    def crossings(self) -> list[OperatingPoint]:
        return operating_points(self.pump, self.demand, self.fluid)

    @property
    def running(self) -> OperatingPoint | None:
        return next((point for point in reversed(self.crossings) if point.stable), None)

    def usual_flow(self, share: float = 1.0) -> float:
        """A round flow near a share of the operating one, for a control to start from."""
        flow = nominal(self.running.flow) if self.running else 0.5 * self.pump.end
        return float(f"{60_000 * share * flow:.2g}") / 60_000

    def usual_head(self) -> float:
        return float(f"{0.8 * self.pump.head(self.usual_flow()):.2g}")

    def usual_valve(self) -> float:
        """The valve's K; if it is wide open, one that takes a quarter off the flow."""
        system = self.controllable
        k = system.valve.k or nominal(valve_for(self.pump, system, self.usual_flow(0.75)))
        return max(float(f"{k:.3g}"), 0.0)
