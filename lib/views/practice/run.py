"""A student's run on a practice bench: its readings, as an address holds them, and their chart."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from ...charts.chart import Chart
from ...charts.key import Pairing
from ...charts.looks import curve_style
from ...codes import Code
from ...display import Units
from ...findings import Refusal, quoted
from ...names import file_name
from ...numerals import parse_cell
from ...rig.file import parse_rig
from ...simulation.benches import BENCHES, Bench
from ...simulation.practice import NO_FLOW, rig_for, sheet_of
from ...simulation.truth import AXES, covers, gaps, rpm_of
from ...work import Work
from ..shared.view import MOST_CURVES, Headline, TextTable, View

MOST_ROWS = 60  # as many as an address holds with ease
_LONGEST_CELL = 12
Row = tuple[str, ...]


@dataclass(frozen=True)
class Run:
    name: str  # of the bench
    code: str
    rows: tuple[Row, ...] = ()

    @cached_property
    def bench(self) -> Bench:
        return BENCHES[self.name](self.code)

    @cached_property
    def work(self) -> Work:
        name = file_name(f"simulated {self.code}", self.name, ".csv")
        sheet = sheet_of(self.bench, self.rows).encode()
        return Work(name, sheet, parse_rig(rig_for(self.bench)), self.bench.kind)

    @property
    def packed(self) -> str:
        return "~".join("_".join(row) for row in self.rows)

    def with_row(self, cells: Sequence[str]) -> "Run":
        if len(self.rows) >= MOST_ROWS:
            what = f"A run holds {MOST_ROWS} readings."
            raise Refusal(Code.TOO_LARGE, "", what, "Download the sheet, and start again.")
        instruments = self.bench.instruments
        if len(cells) != 1 + len(instruments) or cells[0] not in self.bench.choices[0]:
            raise Refusal(Code.DAMAGED, "the link", "its readings are damaged or cut short.")
        read = (_cell(one.label, text) for one, text in zip(instruments, cells[1:], strict=True))
        return replace(self, rows=(*self.rows, (cells[0], *read)))


def _cell(label: str, typed: str) -> str:
    text = typed.strip().replace(",", ".").replace("−", "-")
    if label == "Time" and text in ("", NO_FLOW):
        return NO_FLOW
    found = parse_cell(text) if len(text) <= _LONGEST_CELL else None
    if not found or found.unit or not set(text) <= set("+-.0123456789"):
        what = f"{quoted(typed)} is not a number." if text else "it is blank."
        raise Refusal(Code.NOT_A_NUMBER, label, what, "Type what the instrument shows.")
    return text


def run_view(run: Run, reveal: bool, units: Units) -> View:
    bench, view = run.bench, View()
    chart = Chart("Your readings so far", *AXES[bench.kind], units, height=360)
    view.charts.append(chart)
    header = ["Pumps", *(one.header for one in bench.instruments)]
    view.tables.append(TextTable("Simulated readings", header, [list(row) for row in run.rows]))
    rpm = bench.plan[0].rpm
    if not run.rows or run.work.refusal:  # the axes alone, of about the size to come
        chart.limit_y(1.2 * bench.true_curve("single", rpm, 0.0))
        chart.layout["xaxis"]["range"] = chart.coordinates([0, bench.curve_end("single", rpm)], [])[
            "x"
        ]
        view.findings = run.work.refusal if run.rows else []
        return view
    reduction = run.work.reduction
    view.findings = [f for f in reduction.findings if f.level != "note" and len(run.rows) > 2]
    for curve in reduction.curves[:MOST_CURVES]:
        chart.points(curve)
        if reveal and curve.speed:
            arrangement, rpm = curve.configuration, rpm_of(curve.speed)
            true = partial(bench.true_curve, arrangement, rpm)
            span, name = (0, bench.curve_end(arrangement, rpm)), Pairing(curve.label, "true")
            chart.function(name, true, span, curve_style(curve), "dash", False, count=81)
    if reveal:
        found = [covers(gap) for _, _, gap in gaps(bench, reduction)]
        note = "About 19 in 20 should, but a gauge's bias moves them all together."
        view.headlines = [
            Headline("Error bars that cover the truth", f"{sum(found)} of {len(found)}", note)
        ]
    return view
