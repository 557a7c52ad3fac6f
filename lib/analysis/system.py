"""A pipe system's head against flow, element by element, and the NPSH that it leaves."""

from dataclasses import dataclass, replace

import numpy as np

from ..codes import Code
from ..findings import Refusal, quoted, suggest
from ..physics import pipes, pumps, water
from ..physics.fittings import FITTINGS, MATERIALS
from ..physics.formula import Number, nominal
from ..reduction.record import Reduction
from ..reduction.uncertainty import Source, bound_size, error, settled
from ..rig.amounts import parse_amount, unit_choices
from ..rig.system import ElementSpec, PumpSpec, SystemSpec
from ..units import find_unit
from .characteristic import Pump, from_coefficients
from .fitting import EXPONENTS, Fit

ELEMENT_TYPES = ("pipe", "fitting", "throttle", *FITTINGS)
# In metres. Outside these the unit is wrong: a capillary, a penstock, and a pipeline.
_BORES = (1e-4, 20)
_LONGEST_PIPE = 1e7


@dataclass(frozen=True)
class Fluid:
    density: float
    viscosity: float
    vapour_pressure: float
    gravity: float = water.STANDARD_GRAVITY
    atmospheric_pressure: float = water.STANDARD_ATMOSPHERE
    temperature: float = water.ROOM_TEMPERATURE


def fluid_of(reduction: Reduction | None = None, temperature: float | None = None) -> Fluid:
    """The test's liquid; whatever its rig does not give is water's."""
    known = reduction.points[0].values if reduction else {}
    given = {name: nominal(known[name]) for name in Fluid.__annotations__ if name in known}
    if temperature is not None and not np.isclose(temperature, given.get("temperature", 0.0)):
        # Another temperature overrides the properties that the rig gave for its own.
        given = {name: given[name] for name in ("gravity", "atmospheric_pressure") if name in given}
        given["temperature"] = temperature
    warmth = given.get("temperature", water.ROOM_TEMPERATURE)
    if not water.is_liquid(warmth):
        raise Refusal(
            Code.BAD_SYSTEM, "the temperature", "water is not liquid there.", "Give 0 to 100 °C."
        )
    properties = (water.density, water.viscosity, water.vapour_pressure)
    return Fluid(**{function.__name__: function(warmth) for function in properties} | given)


@dataclass(frozen=True)
class Element:
    name: str
    bore: float
    length: float = 0.0
    roughness: float = 0.0
    k: float = 0.0
    suction: bool = False
    throttle: bool = False


@dataclass(frozen=True)
class Loss:
    element: Element
    velocity: float
    reynolds: float
    friction_factor: float | None
    coefficient: float  # K, or fL/D
    head: float

    @property
    def in_transition(self) -> bool:
        in_a_pipe = self.friction_factor is not None
        return in_a_pipe and pipes.LAMINAR_BELOW < self.reynolds < pipes.TURBULENT_ABOVE


@dataclass(frozen=True, eq=False)
class System:
    """`system(flow)` is the head that it needs; `system.at(flow)` carries its uncertainty."""

    elements: tuple[Element, ...]
    static_head: float
    fluid: Fluid
    darcy: float | None = None  # a fixed factor, in place of Colebrook's
    loss_factor: Number = 1.0  # 1, with the uncertainty of the losses
    surface_pressure: float = 0.0  # gauge, over the source
    surface_height: float = 0.0
    static_error: Number = 0.0

    def losses(self, flow: float) -> list[Loss]:
        found, fluid = [], self.fluid
        for element in self.elements:
            velocity = pumps.mean_velocity(max(flow, 0.0), element.bore)
            reynolds = pipes.reynolds(fluid.density, velocity, element.bore, fluid.viscosity)
            friction, k = None, element.k
            if element.length and flow > 0:
                friction = self.darcy or pipes.friction_factor(
                    reynolds, element.roughness / element.bore
                )
                k += pipes.pipe_loss_coefficient(friction, element.length, element.bore)
            head = pipes.head_loss(k, velocity, fluid.gravity)
            found.append(Loss(element, velocity, reynolds, friction, k, head))
        return found

    def __call__(self, flow: float) -> float:
        return self.static_head + sum(loss.head for loss in self.losses(flow))

    def at(self, flow: float) -> Number:
        lost = self(flow) - self.static_head
        return self.static_head + self.static_error + lost * self.loss_factor

    def npsh_available(self, flow: float) -> Number:
        fluid = self.fluid
        lost = (
            sum(loss.head for loss in self.losses(flow) if loss.element.suction) * self.loss_factor
        )
        surface = fluid.atmospheric_pressure + self.surface_pressure
        return pipes.npsh_available(
            surface, fluid.vapour_pressure, self.surface_height, lost, fluid.density, fluid.gravity
        )

    @property
    def valve(self) -> Element:
        """The throttling valve; a system without one is given one, wide open, at its end."""
        found = next((element for element in self.elements if element.throttle), None)
        if not found and not self.elements:
            raise Refusal(
                Code.BAD_SYSTEM,
                "the system",
                "it has no pipe to put a valve on.",
                "Add a row to its table.",
            )
        return found or Element("Valve", self.elements[-1].bore, throttle=True)

    def with_valve(self, k: float, suction: bool | None = None) -> "System":
        valve = self.valve
        others = [element for element in self.elements if element is not valve]
        moved = replace(valve, k=k, suction=valve.suction if suction is None else suction)
        return replace(self, elements=(*others, moved))

    def with_bore(self, bore: float) -> "System":
        """The same run in another size of pipe, each fitting keeping its K."""
        return replace(
            self, elements=tuple(replace(element, bore=bore) for element in self.elements)
        )

    def as_fitted(self, fit: Fit) -> "System":
        """Lift + kQ² as one loss on this system's valve bore, so that it too can be throttled."""
        lift, k = fit.coefficients()
        bore = self.valve.bore
        unit_loss = pipes.head_loss(1, pumps.mean_velocity(1.0, bore), self.fluid.gravity)
        return replace(
            self,
            elements=(Element("Fitted loss", bore, k=nominal(k) / unit_loss),),
            static_head=nominal(lift),
            static_error=lift - nominal(lift),
            loss_factor=k / nominal(k) if nominal(k) else 1.0,
        )


def _length(text: str, where: str, name: str) -> float:
    if not text:
        raise Refusal(Code.BAD_SYSTEM, where, f"the {name} is missing.", "Type it into the table.")
    value = parse_amount(text, where, ("length",)).si
    if value <= 0:
        raise Refusal(Code.BAD_SYSTEM, where, f"the {name} is {text}.", "Give a value above zero.")
    if not (_BORES[0] <= value <= _BORES[1] if name == "bore" else value <= _LONGEST_PIPE):
        raise Refusal(
            Code.BAD_SYSTEM, where, f"{text} is not a plausible {name}.", "Check its unit."
        )
    return value


def _element(spec: ElementSpec, row: int) -> Element:
    where = f"the system, row {row}" + (f" ({quoted(spec.name)})" if spec.name else "")
    if spec.type not in ELEMENT_TYPES:
        raise Refusal(
            Code.BAD_SYSTEM,
            where,
            f"{quoted(spec.type)} is not a type.",
            suggest(spec.type, ELEMENT_TYPES),
        )
    if spec.count < 1 or not 0 <= (spec.k or 0) < 1e12:
        raise Refusal(
            Code.BAD_SYSTEM,
            where,
            "its count or its K is out of range.",
            "Count from 1, and K from 0.",
        )
    bore = _length(spec.bore, where, "bore")
    element = Element(spec.name or spec.type.capitalize(), bore, suction=spec.side == "suction")
    if spec.type != "pipe":
        if spec.k is None and spec.type == "fitting":
            raise Refusal(
                Code.BAD_SYSTEM,
                where,
                "the fitting has no K.",
                "Type its K, or choose a listed type.",
            )
        k = FITTINGS[spec.type](bore) if spec.k is None and spec.type in FITTINGS else spec.k or 0.0
        return replace(element, k=k * spec.count, throttle=spec.type == "throttle")
    length = _length(spec.length, where, "length")
    if not spec.roughness and spec.material not in MATERIALS:
        remedy = f"Type a roughness, or choose a material. {suggest(spec.material, MATERIALS)}"
        raise Refusal(Code.BAD_SYSTEM, where, "the pipe's roughness is not known.", remedy)
    roughness = (
        parse_amount(spec.roughness, where, ("length",)).si
        if spec.roughness
        else MATERIALS[spec.material]
    )
    if not 0 <= roughness < bore / 4:
        raise Refusal(
            Code.BAD_SYSTEM,
            where,
            f"a roughness of {spec.roughness or roughness} does not fit this bore.",
            "Check its unit.",
        )
    return replace(
        element, length=length * spec.count, roughness=roughness, k=(spec.k or 0.0) * spec.count
    )


def build_system(spec: SystemSpec, fluid: Fluid, gum: bool = False) -> System:
    """Check a system as it was written, and bring it to SI."""

    def value(name: str, dimension: str) -> float:
        found = parse_amount(getattr(spec, name), f"the system, {name}", (dimension,))
        return found.si - (fluid.atmospheric_pressure if found.unit.absolute else 0.0)

    darcy = None
    if spec.friction != "colebrook":
        if not spec.friction_factor or spec.friction_factor < 0:
            what = "a fixed friction factor was chosen, but it has no value above zero."
            raise Refusal(
                Code.BAD_SYSTEM, "the system", what, "Type the factor, or choose Colebrook."
            )
        darcy = spec.friction_factor * (4 if spec.friction == "fanning" else 1)
    elif spec.friction_factor is not None:
        what = "a fixed friction factor must be named, since Darcy's is four times Fanning's."
        raise Refusal(Code.BAD_SYSTEM, "the system", what, 'Set friction = "darcy" or "fanning".')
    source, delivery = value("source_pressure", "pressure"), value("delivery_pressure", "pressure")
    if min(source, delivery) < -fluid.atmospheric_pressure:
        raise Refusal(
            Code.BAD_SYSTEM,
            "the system",
            "a tank's pressure is below absolute zero.",
            "Give gauge pressures.",
        )
    static = value("lift", "length") + pumps.head_from_pressure(
        delivery - source, fluid.density, fluid.gravity
    )
    doubt = bound_size(abs(value("loss_uncertainty", "ratio")), gum)
    factor = settled(1 + doubt * error(Source("loss_coefficient", "estimate", gum, shared=True)))
    elements = tuple(_element(element, row) for row, element in enumerate(spec.elements, 1))
    return System(elements, static, fluid, darcy, factor, source, value("surface_height", "length"))


def typed_pump(spec: PumpSpec) -> Pump:
    where = f"the typed curve {quoted(spec.name)}"
    flow, head = find_unit(spec.flow_unit or "?"), find_unit(spec.head_unit or "?")
    if not flow or not head or (flow.dimension, head.dimension) != ("flow", "length"):
        remedy = f"Give flow_unit ({unit_choices('flow')}) and head_unit (m or ft)."
        raise Refusal(Code.BAD_SYSTEM, where, "its units are missing or unknown.", remedy)
    if not (
        1e-6 < spec.a < 1e6 and 1e-30 < spec.b < 1e30 and EXPONENTS[0] <= spec.c <= EXPONENTS[1]
    ):
        raise Refusal(
            Code.BAD_SYSTEM,
            where,
            "H = a − bQᶜ does not fall from a shut-off head.",
            "Give a and b above zero, and c from 0.3 to 8.",
        )
    return from_coefficients(
        spec.name, spec.a * head.scale, spec.b * head.scale / flow.scale**spec.c, spec.c
    )


def required_npsh(spec: SystemSpec) -> list[tuple[float, float]]:
    """The maker's points, by rising flow."""
    return sorted(
        (
            parse_amount(point.flow, f"NPSH required, row {row}, flow", ("flow",)).si,
            parse_amount(point.head, f"NPSH required, row {row}", ("length",)).si,
        )
        for row, point in enumerate(spec.npsh_required, 1)
    )
