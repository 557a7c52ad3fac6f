"""The rig and the readings as tables."""

from ..intake.table import Table
from ..quantities import LABELS, quantity
from ..rig.file import Input, Rig
from .view import TextTable, View


def input_label(name: str) -> str:
    labels = dict(
        zip(LABELS, ("Configuration", "Pump, setting or pipe", "Point label"), strict=True)
    )
    return labels.get(name) or quantity(name).label


def errors_text(entry: Input) -> str:
    return "; ".join(f"{name} = {size}" for name, size in entry.errors.items())


def rig_view(rig: Rig) -> View:
    view = View()
    rows = [
        [
            input_label(name),
            *(entry.value, ", ".join(entry.column), entry.unit, entry.calibration, entry.zero),
            *(
                entry.resolution,
                entry.full_scale,
                (
                    errors_text(entry)
                    if entry.states_accuracy and not entry.exact
                    else "exact" * bool(entry.exact or entry.value)
                ),
            ),
        ]
        for name, entry in rig.inputs.items()
    ]
    header = [
        "Quantity",
        "Value",
        "Column",
        "Unit",
        "Calibration",
        "Zero",
        "Resolution",
        "Full scale",
        "Errors",
    ]
    view.table(f"Rig: {rig.name}" if rig.name else "Rig", header, rows)
    if not rows:
        view.remarks.append("The rig is empty: only the sheet and the defaults are used.")
    if rig.system:
        system = rig.system
        rows = [
            [
                e.name,
                e.type,
                e.side,
                e.bore,
                e.length,
                e.roughness or e.material,
                "" if e.k is None else f"{e.k:g}",
                str(e.count),
            ]
            for e in system.elements
        ]
        friction = system.friction.capitalize() + (
            f" {system.friction_factor:g}" if system.friction_factor else ""
        )
        title = (
            f"System: lift {system.lift}, tanks at {system.source_pressure} and"
            f" {system.delivery_pressure}, source {system.surface_height} above the pump, friction"
            f" by {friction}"
        )
        view.table(
            title, ["Element", "Type", "Side", "Bore", "Length", "Roughness", "K", "Count"], rows
        )
    return view


def readings_table(table: Table, most: int | None = None) -> TextTable:
    rows = [list(row) for row in zip(*(cells[:most] for cells in table.columns), strict=True)]
    cut = f": the first {len(rows)} of {len(table):,} rows" if len(rows) < len(table) else ""
    return TextTable(f"Readings{cut}", table.headers, rows)
