"""Settle what each statement is a constant of, now that the kind of test and its columns are known."""

import re

from ...numerals import parse_cell
from ...quantities import LABELS, base_name, quantity
from ...rig.amounts import unit_choices
from ...units import unit
from .doubts import likely_units
from .draft import FOR_THE_GUESS, Bench, Statement
from .headings import adopt
from .kinds import belongs, fit_to_kind
from .senses import UNSETTLED, dimensions
from .words import ideas_of

_ALSO_ONCE = ("time", "energy_meter_time", "configuration")
_HEAVY = 2.5  # specific gravity; no pumped liquid is above it
_WHICH_LENGTH = {
    "centrifugal": ("gauge_height", "impeller_diameter", "inlet_diameter", "outlet_diameter"),
    "displacement": ("gauge_height", "piston_diameter", "stroke"),
    "pipe": ("pipe_diameter", "pipe_length", "roughness"),
}


def value_of(statement: Statement) -> float:
    cell = parse_cell(statement.text, statement.thousands)
    number = cell.number if cell else 0.0
    return float(statement.unit.to_si(number)) if statement.unit else number


def settle_constants(bench: Bench, columns: set[str]) -> None:
    """`columns` holds the names of the columns that were read."""
    for statement in bench.statements:
        fit_to_kind(statement, bench.kind)
        _prefer_a_constant(statement, bench)
    _restriction(bench, columns)
    _tank(bench, columns)
    _sizes(bench, columns)
    _liquids(bench)
    for statement in bench.statements:
        if statement.used and statement.name not in (*FOR_THE_GUESS, "configuration"):
            _check(statement, bench, columns)
        elif not statement.reason:
            _unknown(statement, bench)


def _can_be_stated(name: str) -> bool:
    if name in UNSETTLED or name in LABELS or not name:
        return name in ("any_diameter", "any_level", "any_zero", "configuration")
    return name in (*FOR_THE_GUESS, *_ALSO_ONCE) or quantity(name).constant


def _prefer_a_constant(statement: Statement, bench: Bench) -> None:
    """ "Suction 50 mm" is a bore, though a column of that name would be a gauge."""
    if not statement.used or (
        _can_be_stated(statement.name) and statement.name != "inlet_pressure"
    ):
        return
    fitting = (
        s
        for s in statement.senses
        if s.named and s.unit_fits and _can_be_stated(s.name) and belongs(s.name, bench.kind)
    )
    other = next(
        (
            sense
            for sense in fitting
            if sense.name != "inlet_pressure" and sense.score > statement.sense.score - 0.6
        ),
        None,
    )
    is_a_size = (
        statement.unit
        and statement.unit.label in ("mm", "in", "cm")
        and not statement.says("pressure", "head", "gauge", "lift")
    )
    if is_a_size and statement.name in ("inlet_pressure", "outlet_pressure"):
        statement.read_as(
            statement.name.replace("pressure", "diameter"), "by its words and its unit"
        )
    elif other and statement.name != "inlet_pressure":
        adopt(statement, other)
    elif (
        statement.name in ("head", "notch_head")
        and not statement.says("head")
        and statement.dimension == "length"
    ):
        statement.name = "any_level"


def _rename(bench: Bench, old: str, new: str, reason: str) -> None:
    for statement in bench.stated(old):
        statement.read_as(new, reason)


def _restriction(bench: Bench, columns: set[str]) -> None:
    """Of a meter's two bores the wider is the pipe's, whatever they were called."""
    about = [
        s
        for s in bench.stated("any_diameter", "throat_diameter", "approach_diameter")
        if "restriction" in ideas_of(s.subject) or s.name != "any_diameter"
    ]
    if "restriction_drop" in columns and not about and len(bench.stated("any_diameter")) == 2:
        about = bench.stated("any_diameter")
    if len({value_of(s) for s in about}) == 2:
        widest = max(map(value_of, about))
        for statement in about:
            name = "approach_diameter" if value_of(statement) == widest else "throat_diameter"
            statement.read_as(
                name,
                statement.reason
                if name == statement.name
                else "of the meter's two bores, the wider is the pipe's",
            )
    if not bench.knows("throat_diameter", "throat_area"):
        for statement in bench.stated("approach_area"):
            statement.set_aside("it is worked out from a bore")
        return
    if bench.knows("approach_diameter", "approach_area"):
        return
    reason = "the meter needs the bore before its throat"
    if bench.stated("inlet_diameter") and not bench.knows("outlet_diameter"):
        _rename(bench, "inlet_diameter", "approach_diameter", reason)
    elif not bench.knows("pipe_diameter") and bench.kind != "pipe":
        _rename(bench, "any_diameter", "approach_diameter", reason)


def _tank(bench: Bench, columns: set[str]) -> None:
    if bench.knows("tank_width") and not bench.knows("tank_length") and bench.kind != "pipe":
        _rename(bench, "pipe_length", "tank_length", "it stands with the tank's width")
    has_tank = bench.knows("tank_area", "tank_width", "tank_diameter")
    levelled = bench.knows("level_rise") or columns & {"level_rise", "final_level"}
    for statement in bench.statements:
        is_area = statement.dimension == "area" and not statement.name and not statement.sense.role
        if is_area and levelled and not has_tank:
            statement.read_as("tank_area", "the level's rise needs the tank's area")
    if has_tank and not levelled and "time" in columns and not columns & {"any_level", "head"}:
        _rename(bench, "any_level", "level_rise", "the tank needs the rise that was timed")
    for statement in bench.stated("level_rise"):
        is_a_size = statement.says("tank") and not statement.says("rise", "difference", "collected")
        others = [s for s in bench.stated("level_rise") if s is not statement]
        if is_a_size and (others or columns & {"level_rise", "final_level"} or not has_tank):
            statement.set_aside("it is the tank's own height")
    for statement in bench.stated("collected_volume", "collected_mass"):
        is_capacity = statement.in_passing or not statement.says("collected")
        has_other = (
            has_tank
            and levelled
            or columns & {"collected_volume", "collected_mass", "final_volume", "final_mass"}
        )
        if is_capacity and has_other and not statement.block:
            weighed = statement.name == "collected_mass" and statement.says("tank")
            statement.read_as(
                "initial_mass", "it is the container's own"
            ) if weighed else statement.set_aside("the amount collected is read elsewhere")


def _sizes(bench: Bench, columns: set[str]) -> None:
    if bench.kind == "pipe":
        for statement in bench.stated("any_diameter"):
            statement.name = "pipe_diameter" if statement.says("inner") else statement.name
        if not bench.knows("pipe_diameter") and "pipe_diameter" not in columns:
            _rename(bench, "any_diameter", "pipe_diameter", "it is the pipe test's only diameter")
        for statement in bench.stated("pipe_diameter"):
            if statement.says("outer") and not statement.says("inner"):
                statement.set_aside("it is the outside diameter")
        return
    if bench.knows("stroke") and not bench.knows("piston_diameter"):
        for name in ("any_diameter", "pipe_diameter"):
            for statement in bench.stated(name):
                if not statement.says("pipe") and not bench.knows("piston_diameter"):
                    statement.read_as("piston_diameter", "it stands with the stroke")
    if bench.knows("piston_diameter") and not bench.knows("stroke"):
        _rename(bench, "pipe_length", "stroke", "it stands with the piston's diameter")
    if bench.knows("dyno_mass") or columns & {"dyno_mass", "dyno_force"}:
        if not bench.knows("dyno_arm") and "dyno_arm" not in columns:
            _rename(bench, "pipe_length", "dyno_arm", "the dynamometer needs its arm")
    numbered = {
        s.phrase.number: s for s in bench.stated("any_diameter", "pipe_diameter") if s.phrase.number
    }
    if numbered.keys() == {1, 2} and not bench.knows("inlet_diameter", "outlet_diameter"):
        numbered[1].read_as("inlet_diameter", "1 is the inlet, and 2 the outlet")
        numbered[2].read_as("outlet_diameter", "1 is the inlet, and 2 the outlet")
    heights = {
        s.phrase.number: s
        for s in bench.stated("gauge_height")
        if s.phrase.number and not s.says("difference")
    }
    if heights.keys() == {1, 2}:
        heights[1].read_as("inlet_height", "1 is the inlet, and 2 the outlet")
        heights[2].read_as("outlet_height", "1 is the inlet, and 2 the outlet")
    if bench.knows("outlet_height") and not bench.knows("inlet_height", "gauge_height"):
        _rename(bench, "outlet_height", "gauge_height", "only the outlet gauge's height is given")
    if not bench.knows("throat_diameter", "throat_area") or bench.knows("approach_diameter"):
        for statement in bench.stated("pipe_diameter"):
            statement.set_aside("one bore at both gauges adds no velocity head")
    for statement in bench.stated("pipe_length"):
        statement.set_aside("a pump test has no use for a pipe's length")
    for statement in bench.stated("gauge_height", "inlet_height", "outlet_height"):
        side = "inlet" if statement.name == "inlet_height" else "outlet"
        first = next(
            (
                w
                for w in statement.phrase.words
                if w.ideas & {"inlet", "suction", "outlet", "delivery"}
            ),
            None,
        )
        inlet_first = (
            bool(first and first.ideas & {"inlet", "suction"}) and statement.name == "gauge_height"
        )
        downward = statement.says("below") != (inlet_first and statement.says("above", "below"))
        if downward and side and not statement.text.startswith(("-", "−")):
            statement.text, statement.reason = f"-{statement.text}", "its words put it lower"


def _liquids(bench: Bench) -> None:
    for statement in bench.stated("specific_gravity", "density"):
        heavy = value_of(statement) > _HEAVY * (1000 if statement.name == "density" else 1)
        if statement.unit or statement.name == "specific_gravity":
            if heavy and value_of(statement) < 14 * (1000 if statement.name == "density" else 1):
                statement.read_as(f"manometer_{statement.name}", "no pumped liquid is so heavy")
    if bench.stated("manometer_density"):
        for statement in bench.stated("manometer_specific_gravity"):
            if statement.in_passing:
                statement.set_aside("its density is given")


def _check(statement: Statement, bench: Bench, columns: set[str]) -> None:
    name = statement.name
    if not _can_be_stated(name) or name in LABELS:
        what = (
            "it names something"
            if name in LABELS
            else "it is a rating or a result, and no constant of the test"
        )
        statement.set_aside(what)
    elif name == "time" and (
        "time" in columns
        or not statement.unit
        or statement.in_passing
        and not columns
        & {
            "collected_volume",
            "collected_mass",
            "level_rise",
            "final_level",
            "final_volume",
            "final_mass",
        }
    ):
        statement.set_aside("it is not the time for which liquid was collected")
    elif name == "inlet_pressure" and columns & {"inlet_pressure", "inlet_vacuum", "pressure_rise"}:
        statement.set_aside("the inlet is read in each row")
    elif name in UNSETTLED:
        _unknown(statement, bench)
    elif not statement.unit and dimensions(name) == ("ratio",):
        percent = quantity(name).shown == "percent" and value_of(statement) > 1.5
        statement.unit = unit("%" if percent else "-")
    elif statement.unit and statement.dimension in dimensions(name):
        return
    elif (
        statement.in_passing
        or statement.sense.named < 1
        and not re.search(r"[.,]", statement.text)
        or base_name(name) in columns
        or statement.unit
    ):
        statement.set_aside("it has no unit that suits its words")
    else:
        statement.ask(
            f"the {quantity(name).words} has no unit, so it was not used.",
            f"Add its unit ({unit_choices(quantity(name).dimension)}).",
        )
        statement.doubt.options = likely_units(name, [value_of(statement)])  # type: ignore[union-attr]


def _unknown(statement: Statement, bench: Bench) -> None:
    """A length that nothing names could be a gauge height or a bore, and change every result."""
    missing = [name for name in _WHICH_LENGTH[bench.kind] if not bench.knows(name)]
    if statement.name == "any_diameter":
        missing = [name for name in missing if name.endswith("diameter")]
    described = statement.name != "any_diameter" and statement.phrase.ideas - {
        "reading",
        "number",
        "level",
        "height",
    }
    if statement.dimension == "length" and missing and not statement.in_passing and not described:
        statement.ask(
            "what is this length? It was not used.",
            "Name it more fully, or give it in the rig.",
            missing,
        )
    else:
        statement.set_aside("its words name nothing that enters the results")
