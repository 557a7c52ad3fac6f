"""Settle the columns that name things: the arrangement, the curve and the operating point."""

from ...quantities import LABELS, base_name, quantity
from ...rig.arrangement import find_configuration
from .draft import Block, Column
from .numbers import runs_of
from .sections import starts_over
from .senses import UNSETTLED

# Of several columns that could name the point, a set point outranks a run's number.
_POINT_RANKS = ("target", "valve", "group", "point", "run", "reading", "serial", "number", "trial")
# Written once and meant for the rows below. A reading never is.
_FILLED_DOWN = {"speed", "motor_speed", "collected_mass", "collected_volume", "level_rise"}
_FILLED_DOWN |= {"impeller_diameter", "pipe_diameter", "pipe_length", "energy_meter_turns"}


def find_arrangement(block: Block) -> None:
    """A column of "single", "series" and "parallel" is the configuration, whatever its header."""
    for column in block.columns:
        if column.claimed or column.name not in ("", *LABELS) or column.sense.role == "comment":
            continue
        texts = [text for text in list(dict.fromkeys(column.cells))[:50] if text]
        found = [find_configuration(text) for text in texts]
        pairs = any(name in ("series", "parallel") for name in found)
        if (
            found
            and (all(found) or pairs and 2 * sum(map(bool, found)) >= len(found) - 1)
            and not block.named("configuration")
        ):
            column.read_as("configuration", "its cells name arrangements of pumps")


def settle_targets(block: Block) -> None:
    """A value aimed at, beside the one that was read, is a set point's label or of no use."""
    for column in block.columns:
        if column.claimed or not column.used or column.name in LABELS or not column.says("target"):
            continue
        others = (
            c for c in block.columns if c.used and not c.says("target") and c.name not in LABELS
        )
        if any(other.dimension == column.dimension for other in others):
            held = len(runs_of(column.sample)) <= len(column.sample) / 2
            if held and column.dimension not in ("speed", "voltage", "temperature"):
                column.read_as("point", "it is the set point")
            else:
                column.set_aside("it is the value aimed at, and another column has the reading")


def settle_labels(block: Block) -> None:
    for column in block.columns:
        runs = runs_of(column.sample) if column.filled and not column.claimed else []
        if (
            column.name == "group"
            and column.used
            and len(runs) == len(column.sample) > 2
            and not column.unit
        ):
            column.read_as("point", "each row has a label of its own")
        elif column.name == "group" and column.unit and column.unit.label == "-":
            column.unit = None
        elif not column.name and not column.reason and not column.numeric and runs:
            _unnamed_label(column, block, runs)
    for label in ("configuration", "point"):
        columns = [c for c in block.columns if c.name == label and c.used]
        for column in sorted(columns, key=_rank)[1:]:
            if label == "point" and _tells_curves_apart(column, block):
                column.read_as("group", "the readings start over where it changes")
            else:
                column.set_aside("another column names the " + label)
    for column in block.columns:
        column.unit = None if column.name in ("point", "configuration") else column.unit
        column.fill_down = column.used and _is_written_once(column)


def _rank(column: Column) -> tuple[bool, int]:
    ranks = (rank for rank, idea in enumerate(_POINT_RANKS) if column.says(idea))
    constant = len(runs_of(column.sample)) == 1 < len(column.sample)
    return not column.filled or constant, next(ranks, len(_POINT_RANKS))


def _tells_curves_apart(column: Column, block: Block) -> bool:
    runs = runs_of(column.cells)
    few = 1 < len(runs) <= len(column.cells) / 3 and len(runs) == len({text for _, text in runs})
    return (
        few
        and not block.named("group", "speed", "configuration")
        and all(starts_over(block, at) for at, _ in runs[1:20])
    )


def _unnamed_label(column: Column, block: Block, runs: list[tuple[int, str]]) -> None:
    if _tells_curves_apart(column, block):
        column.read_as("group", "the readings start over where it changes")
    else:
        column.set_aside("it holds words")


def _is_written_once(column: Column) -> bool:
    name = base_name(column.name)
    if name in LABELS or name in _FILLED_DOWN:
        return column.role != "trial"
    only_at_top = len(column.cells) > 2 and column.cells[0] and not any(column.cells[1:])
    return bool(
        only_at_top and name not in UNSETTLED and (quantity(name).constant or name == "time")
    )
