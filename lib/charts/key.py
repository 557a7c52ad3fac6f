"""A chart's key, which says each colour (which curve) and each mark (measured, fit ...) once."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ..reduction.record import UNNAMED_CURVE
from .looks import NEUTRAL

Trace = dict[str, Any]
LAST = 1  # the `legendrank` of a trace that is drawn first and named last
MEASURED, FIT, EXTRAPOLATED = "measured", "fit", "extrapolated"


class Pairing(NamedTuple):
    """A curve, and what of it a trace shows. A trace has both in its `meta`."""

    series: str
    mark: str = ""

    def __str__(self) -> str:
        return self.series if self.mark in ("", MEASURED, FIT) else f"{self.series}, {self.mark}"


@dataclass(frozen=True)
class Entry:
    """It stands for a series or for a mark, never for both."""

    of: Pairing
    colour: str
    symbol: str = ""
    dash: str = ""

    @property
    def text(self) -> str:
        return self.of.series or self.of.mark


def _looks(trace: Trace, of: Pairing) -> Entry:
    line, marker = trace.get("line", {}), trace.get("marker", {})
    usual = "square" if trace["type"] == "bar" else "circle"
    symbol = marker.get("symbol", usual) if not line or "markers" in trace["mode"] else ""
    return Entry(of, line.get("color") or marker["color"], symbol, line.get("dash", ""))


def key_of(traces: Iterable[Trace]) -> list[Entry]:
    """One key serves all the charts whose traces are given."""
    series: dict[str, Entry] = {}
    marks: dict[str, Entry] = {}
    named = (trace for trace in traces if "meta" in trace and "fill" not in trace)
    for trace in sorted(named, key=lambda trace: trace.get("legendrank", 0)):
        name, mark = trace["meta"]
        looks = _looks(trace, Pairing(name))
        if trace["showlegend"] and (name not in series or mark == MEASURED):
            series[name] = replace(looks, dash="solid") if mark and looks.dash else looks
        if mark and trace["x"]:
            shape, _, _ = looks.symbol.partition("-open")
            symbol = looks.symbol.replace(shape, "circle") if shape not in ("", "x", "star") else ""
            old = marks.get(mark, Entry(Pairing("", mark), looks.colour))
            marks[mark] = replace(
                old, symbol=old.symbol or symbol or looks.symbol, dash=old.dash or looks.dash
            )
    if marks.keys() <= {MEASURED}:
        return list(series.values())
    ordered = sorted(marks.values(), key=lambda entry: entry.text != MEASURED)
    if series.keys() == {UNNAMED_CURVE}:
        return ordered
    return [*series.values(), *(replace(entry, colour=NEUTRAL.colour) for entry in ordered)]


def as_legend(entries: Iterable[Entry]) -> list[Trace]:
    """Empty traces that make Plotly's own legend say the same."""
    return [
        {
            "type": "scatter",
            "name": entry.text,
            "meta": list(entry.of),
            "x": [None],
            "y": [None],
            "mode": ("lines+markers" if entry.symbol else "lines") if entry.dash else "markers",
            "line": {"color": entry.colour, "dash": entry.dash or "solid", "width": 2},
            "marker": {"color": entry.colour, "symbol": entry.symbol or "circle", "size": 9},
            "showlegend": True,
        }
        for entry in entries
    ]
