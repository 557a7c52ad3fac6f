"""The rig and the readings as tables."""

from ...intake.table import Table
from ...quantities import LABELS, quantity
from ...rig.file import Input, Rig
from ...rig.system import SystemSpec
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
    header = ["Quantity", "Value", "Column", "Unit", "Calibration", "Zero"]
    header += ["Resolution", "Full scale", "Errors"]
    rows = [_input_row(name, entry) for name, entry in rig.inputs.items()]
    view.table(f"Rig: {rig.name}" if rig.name else "Rig", header, rows)
    if not rows:
        view.remarks.append("The rig is empty: only the sheet and the defaults are used.")
    if rig.system:
        _add_system_table(view, rig.system)
    return view


def _input_row(name: str, entry: Input) -> list[str]:
    exact = entry.exact or (entry.value and not entry.states_accuracy)
    read = [entry.value, ", ".join(entry.column), entry.unit, entry.calibration, entry.zero]
    errors = "exact" if exact else errors_text(entry)
    return [input_label(name), *read, entry.resolution, entry.full_scale, errors]


def _add_system_table(view: View, system: SystemSpec) -> None:
    factor = f" {system.friction_factor:g}" if system.friction_factor else ""
    title = (
        f"System: lift {system.lift}, tanks at {system.source_pressure} and"
        f" {system.delivery_pressure}, source {system.surface_height} above the pump, friction"
        f" by {system.friction.capitalize()}{factor}"
    )
    rows = [
        [
            *(element.name, element.type, element.side, element.bore, element.length),
            element.roughness or element.material,
            "" if element.k is None else f"{element.k:g}",
            str(element.count),
        ]
        for element in system.elements
    ]
    view.table(
        title, ["Element", "Type", "Side", "Bore", "Length", "Roughness", "K", "Count"], rows
    )


def readings_table(table: Table, most: int | None = None) -> TextTable:
    rows = [list(row) for row in zip(*(cells[:most] for cells in table.columns), strict=True)]
    cut = f": the first {len(rows)} of {len(table):,} rows" if len(rows) < len(table) else ""
    return TextTable(f"Readings{cut}", table.headers, rows)
