"""Several columns of one quantity: trials, a shared range, a conversion, or a disagreement."""

import numpy as np

from ...findings import quoted
from ...quantities import FLOW_READINGS, LABELS, RESULTS, base_name, quantity
from .draft import Block, Column
from .numbers import equal, scatter_alike, share_rows, values_alike
from .senses import UNSETTLED

# A result, and the raw readings beside which a column of it is the student's own.
_WORKED_FROM = {
    "flow": tuple(name for name in FLOW_READINGS if name != "flow"),
    "head": ("pressure_rise", "outlet_pressure", "manometer_left", "manometer_deflection"),
    "head_loss": ("pressure_drop", "outlet_pressure", "manometer_left", "manometer_deflection"),
    "pressure_rise": ("outlet_pressure", "manometer_left", "manometer_deflection"),
    "pressure_drop": ("outlet_pressure", "manometer_left", "manometer_deflection"),
    "shaft_power": ("torque", "motor_torque", "dyno_mass", "dyno_force", "dyno_arm"),
    "electric_power": ("current", "direct_current", "energy_meter_time", "first_wattmeter"),
    "torque": ("dyno_mass", "dyno_force", "dyno_arm"),
} | dict.fromkeys(RESULTS, (*FLOW_READINGS, "speed"))


def settle_repeats(block: Block) -> None:
    families: dict[str, list[Column]] = {}
    for column in block.columns:
        if column.used and column.role != "part" and column.name not in (*LABELS, *UNSETTLED):
            families.setdefault(column.name.replace("inlet_vacuum", "inlet_pressure"), []).append(
                column
            )
    for family in families.values():
        if len(filled := [c for c in family if c.filled and not c.claimed]) > 1:
            _settle(filled, block)
    for column in block.readings:
        raw = block.named(*_WORKED_FROM.get(base_name(column.name), ()))
        if column.role == "reading" and any(
            other.name[-2:] == column.name[-2:] or column.name == base_name(column.name)
            for other in raw
            if not share_rows(column, other)
        ):
            column.role = "own"


def _rank(column: Column) -> tuple[bool, ...]:
    """The likeliest reading comes first; of equals, the one on the left."""
    return (
        not column.sense.unit_fits and not column.calibration and column.name == column.sense.name,
        column.joined,
        column.says("calculated", "target"),
        not column.sense.named and any(not word.ideas for word in column.phrase.words),
        not column.says("total") and column.name == "head",
        column.says("average"),
    )


def _trials(columns: list[Column], block: Block) -> list[Column]:
    """Columns are averaged only if they are marked as a series, and agree or are called trials."""
    headers = [column.header for column in columns]
    marked = [
        column
        for column in columns
        if (
            column.phrase.trial
            or column.phrase.number
            or headers.count(column.header) > 1
            or column.says("trial")
            or _lettered(column, columns)
        )
        and not column.says("average")
        and not column.joined
    ]
    if (
        len(marked) == 1
        and marked[0] is columns[1]
        and (marked[0].phrase.trial or marked[0].phrase.number) == 2
    ):
        marked = columns[:2]
    marked = [column for column in marked if column.unit == marked[0].unit or not column.unit]
    if (
        len(marked) < 2
        or all(column.cells == marked[0].cells for column in marked)
        and not any(c.phrase.trial or c.phrase.number for c in marked)
    ):
        return []
    called = all(column.phrase.trial for column in marked)
    return marked if called or scatter_alike(marked) or _in_proportion(marked, block) else []


def _lettered(column: Column, columns: list[Column]) -> bool:
    """ "Time A", "Time B", or "t I", "t II": headers that differ in one short word."""
    own = column.header.replace("_", " ").split()
    for other in columns:
        theirs = other.header.replace("_", " ").split()
        different = [(a, b) for a, b in zip(own, theirs, strict=False) if a != b]
        if (
            len(own) == len(theirs)
            and len(different) == 1
            and all(
                w.strip("()").casefold()
                in ("a", "b", "c", "i", "ii", "iii", "first", "second", "third")
                for w in different[0]
            )
        ):
            return True
    return False


def _in_proportion(columns: list[Column], block: Block) -> bool:
    """Timings that each collected their own amount agree in the flow that they give."""
    times, amounts = (
        block.named("time"),
        block.named("collected_volume", "collected_mass", "level_rise"),
    )
    times, amounts = ([c for c in group if not c.says("average")] for group in (times, amounts))
    if len(times) != len(amounts) or columns[0] not in (*times, *amounts):
        return False
    flows = np.array(
        [
            a.values / np.where(t.values > 0, t.values, np.nan)
            for a, t in zip(amounts, times, strict=True)
        ]
    )
    rows = np.isfinite(flows).sum(axis=0) > 1
    return bool(rows.any()) and values_alike(flows[:, rows])


def _settle(columns: list[Column], block: Block) -> None:
    trials = _trials(columns, block)
    for column in trials:
        column.unit = trials[0].unit or next((other.unit for other in columns if other.unit), None)
        column.read_as(column.name, "it is one of a series of columns that agree", "trial")
    first, *others = [*trials[:1], *sorted((c for c in columns if c not in trials), key=_rank)]
    header = quoted(first.header)
    for column in others:
        is_mean = trials and (
            column.says("average")
            or scatter_alike([first, column])
            or first.dimension != column.dimension
        )
        if is_mean:
            column.set_aside("it is worked out from the trials beside it, which were used")
        elif share_rows(first, column):
            column.reason = f"it has the rows that {header} has not"
        elif column.unit and first.unit and equal(first, column):
            column.set_aside(f"it repeats {header}")
        elif (
            not column.unit
            or column.name in (*RESULTS, "temperature")
            or not column.sense.unit_fits
        ):
            column.set_aside(f"{header} gives the {quantity(first.name).words}")
        else:
            what = f"it disagrees with column {header}, which was used as the {quantity(first.name).words}."
            column.ask(
                what,
                "Check its conversion, or map the column that you mean.",
                [column.name],
                role="trial",
            )
