"""What each table is for: readings, a maker's curve, more columns for another table, or nothing."""

import re
from copy import copy

import numpy as np

from ...quantities import COLLECTED, LABELS, RESULTS, base_name, quantity
from ..columns import Array
from .draft import Block, Doubt, Section, gives_flow, gives_head, is_complete
from .numbers import proportion
from .senses import UNSETTLED
from .words import ideas_of

# What a table of results holds, as opposed to what is read on the bench.
_WORKED = {
    *RESULTS,
    "flow",
    "mass_flow",
    "head",
    "head_loss",
    "pressure_rise",
    "pressure_drop",
    "pressure_head",
    "shaft_power",
    "electric_power",
    "any_power",
    "speed",
    "npsh_required",
    "inlet_velocity",
    "outlet_velocity",
}
_MAKERS_NAME = re.compile(r"^\W*\w+\W*[:=]")  # "Manufacturer: Acme" names the maker, and no table
_MOST_CONSTANT_ROWS = 12


def _names(block: Block) -> set[str]:
    return {base_name(column.name) for column in block.readings}


def _raw(block: Block) -> set[str]:
    return _names(block) - _WORKED


def is_list_of_constants(block: Block) -> bool:
    names = _names(block)
    fixed = [
        name
        for name in names
        if name == "any_diameter" or name not in UNSETTLED and quantity(name).constant
    ]
    short = len(block.rows) == 1 or (
        len(block.rows) <= _MOST_CONSTANT_ROWS and len(fixed) == len(names)
    )
    return bool(fixed) and short and not is_complete(block.columns) and not block.chosen


def _said_of(block: Block, sections: list[Section], sheet: str) -> frozenset[str]:
    """The ideas of a table's own title: its band, the last lines over it, or its sheet's name."""
    titles = next(section.titles for section in sections if section.block is block)
    near = [
        line.text
        for line in titles[-2:]
        if not _MAKERS_NAME.match(line.text)
        or not ideas_of(line.text.partition(":")[0]) & {"maker"}
        or ideas_of(line.text) & {"group", "reading"}
    ]
    return (
        ideas_of(block.band)
        if block.band
        else frozenset().union(ideas_of(sheet), *map(ideas_of, near))
    )


def _curve(block: Block, sections: list[Section], marks: dict[Section, set[str]]) -> set[str]:
    return set().union(
        *(marks.get(section, set()) for section in sections if section.block is block)
    )


def settle_roles(
    blocks: list[Block], sections: list[Section], sheets: list[str], marks: dict[Section, set[str]]
) -> None:
    """`marks` holds the speeds and arrangements that are stated over each section."""
    candidates = [block for block in blocks if block.role == "readings"]
    said = {block: _said_of(block, sections, sheets[block.sheet]) for block in candidates}
    chosen = [block for block in candidates if block.chosen]
    for block in candidates:
        others = [
            o
            for o in candidates
            if o is not block
            and o.role == "readings"
            and is_complete(o.columns)
            and not said[o] & {"maker", "theory"}
        ]
        if block.chosen:
            block.reason = "the rig points at it"
        elif (
            chosen
            and not any(_names(block) == _names(one) for one in chosen)
            and not said[block] & {"maker"}
        ):
            _doubt(block, "the rig points at a table with other columns")
        elif others and not _raw(block) and "maker" in said[block] and is_complete(block.columns):
            block.role, block.reason = "maker", "its title says that it is the maker's"
        elif (
            others
            and not _raw(block)
            and said[block] & {"theory", "uncertainty"}
            and not any(
                _names(block) == _names(o) and said[o] & {"theory", "uncertainty"} for o in others
            )
        ):
            block.role, block.reason = (
                "aside",
                "its title says that it is from theory, a fit or the errors",
            )
        elif (
            block.turned
            and any(
                ideas_of(" ".join(c.cells)) & {"uncertainty", "rated"}
                for c in block.columns
                if not c.numeric and c.sense.role != "comment"
            )
            and others
        ):
            block.role, block.reason = "aside", "it lists the instruments' ranges or errors"
    readings = [block for block in candidates if block.role == "readings"]
    for block in sorted(readings, key=lambda block: (len(_raw(block)), -readings.index(block))):
        hosts = [o for o in readings if o is not block and o.role == "readings"]
        if block.chosen or not hosts:
            continue
        curve = _curve(block, sections, marks)
        alike = [
            o
            for o in hosts
            if not curve or not _curve(o, sections, marks) or curve == _curve(o, sections, marks)
        ]
        host = next(
            (
                o
                for o in sorted(
                    alike,
                    key=lambda o: (
                        o.sheet != block.sheet,
                        o.rows[0] > block.rows[0],
                        abs(o.rows[0] - block.rows[0]),
                    ),
                )
                if _is_continued_by(o, block)
            ),
            None,
        )
        if host:
            _join(host, block)
        elif any(is_complete(other.columns) for other in hosts):
            _settle_lesser(block, alike, said[block])


def _doubt(block: Block, reason: str) -> None:
    block.role, block.reason = "aside", reason
    if is_complete(block.columns):
        what = (
            "this table has other columns than the readings. Is it more of them? It was not read."
        )
        block.doubt = Doubt(what, "To read it, name its range under [layout] in the rig.")


def _settle_lesser(block: Block, alike: list[Block], said: frozenset[str]) -> None:
    rawer = [other for other in alike if _raw(other) and is_complete(other.columns)]
    names = _names(block)
    if not is_complete(block.columns):
        own_flow = block.beside and gives_flow(names) and len(names) > 1
        if own_flow:
            block.reason = "it has a flow of its own, and more results at those flows"
        elif (
            len(names) > 1
            and names - _WORKED - {"temperature"}
            and not said & {"results", "uncertainty"}
        ):
            block.role, block.reason = "aside", "it lacks a flow or a head"
            block.doubt = Doubt(
                "this table lacks a flow or a head, and was not read.",
                "Add what it lacks, or put its columns beside the others.",
            )
        else:
            block.role, block.reason = "aside", "it holds no flow with a head, and no raw reading"
    elif not _raw(block) and (
        rawer or alike and said & {"results"} and all(_names(o) != names for o in alike)
    ):
        if said & {"results", "calculated", "average"} or names & set(RESULTS):
            block.role, block.reason = "aside", "it holds results, and the raw readings are there"


def flow_measure(block: Block) -> Array | None:
    """Something in proportion to each row's flow."""

    def mean(*names: str) -> Array | None:
        columns = [
            column.values
            for column in block.named(*names)
            if column.dimension == block.named(*names)[0].dimension
        ]
        count = np.isfinite(columns).sum(axis=0) if columns else 0
        return np.nansum(columns, axis=0) / np.where(count, count, np.nan) if columns else None

    if (flow := mean("flow", "mass_flow")) is not None:
        return flow
    if (time := mean("time")) is not None:
        amount = mean(*COLLECTED)
        return (1.0 if amount is None else amount) / np.where(time > 0, time, np.inf)
    return None


def _is_continued_by(host: Block, block: Block) -> bool:
    """Whether a table has more columns for another's rows: their results, or the other instruments."""
    shifts = {theirs - ours for ours, theirs in zip(host.rows, block.rows, strict=False)}
    if len(host.rows) != len(block.rows) or len(shifts) > 1 or host.turned != block.turned:
        return False
    ours, theirs = _names(host), _names(block)
    units = [{(c.name, c.unit) for c in each.readings} for each in (host, block)]
    if not theirs or units[0] == units[1] or (host.beside and block.beside):
        return False
    if not is_complete(host.columns):
        return (
            not is_complete(block.columns)
            and gives_flow(ours | theirs)
            and gives_head(ours | theirs)
        )
    flows, own = flow_measure(host), flow_measure(block)
    if own is None:
        return not gives_flow(theirs - {"velocity"}) and not (ours & theirs - _WORKED)
    if flows is None:
        return not _raw(block) and bool(_raw(host))
    digits = [
        np.nan_to_num(b.named("flow")[0].digits) if b.named("flow") else 0.0 for b in (host, block)
    ]
    same_points = proportion(flows, own, digits[0], digits[1] + 0.01 * np.abs(own))
    is_same_flow = same_points and (
        not host.named("flow") or not block.named("flow") or abs(same_points - 1) < 0.03
    )
    return bool(
        is_same_flow
        and (
            ours != theirs or host.named("flow")[0].unit != block.named("flow")[0].unit
            if block.named("flow") and host.named("flow")
            else is_same_flow and not _raw(block) - ours and ours != theirs
        )
    )


def _join(host: Block, block: Block) -> None:
    for column in block.columns:
        host.columns.append(moved := copy(column))
        moved.joined, moved.shift = True, column.shift + block.rows[0] - host.rows[0]
        if moved.name in LABELS and host.named(moved.name):
            moved.set_aside("it repeats the labels")
    block.role, block.reason, block.joined_to = "aside", "it continues another table", host
