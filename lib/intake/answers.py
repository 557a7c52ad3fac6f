"""The mapping form's answers, written into the rig so that they serve the bench's next file too."""

from dataclasses import replace

from ..findings import quoted
from ..quantities import LABELS
from ..rig.file import Rig, checked
from .table import Table

Answer = tuple[str, str, str]  # a column's quantity, unit and calibration


def present_answers(rig: Rig, table: Table) -> dict[int, Answer]:
    """How each of the file's own columns is read now."""
    return {
        index: (
            "" if meaning.role == "uncertainty" else meaning.quantity,
            meaning.unit,
            rig.input(meaning.quantity).calibration or meaning.calibration,
        )
        for index, meaning in enumerate(table.meanings)
        if meaning.role != "constant"
    }


def with_mapping(rig: Rig, table: Table, chosen: dict[int, Answer]) -> Rig:
    """Only what was changed or asked about is written, so the rig still fits similar files."""
    now = present_answers(rig, table)
    asked = {finding.where for finding in table.findings if finding.needs_mapping}
    changed = [
        index
        for index, answer in chosen.items()
        if answer != now[index] or f"column {quoted(table.headers[index])}" in asked
    ]
    wanted = now | chosen
    for name in {answers[index][0] for index in changed for answers in (now, wanted)} - {""}:
        columns = [index for index, answer in wanted.items() if answer[0] == name]
        units = {wanted[index][1] for index in columns}
        entry = replace(
            rig.input(name),
            column=tuple(table.headers[index] for index in columns),
            unit=units.pop() if len(units) == 1 and name not in LABELS else "",
            calibration=next((wanted[index][2] for index in columns if wanted[index][2]), ""),
            zero=rig.input(name).zero or next((table.meanings[i].zero for i in columns), ""),
        )
        rig = rig.with_input(name, entry)
    ignored = {*rig.layout.ignore, *(table.headers[index] for index in changed)}
    ignored -= {table.headers[index] for index, answer in wanted.items() if answer[0]}
    return checked(replace(rig, layout=replace(rig.layout, ignore=tuple(sorted(ignored)))))
