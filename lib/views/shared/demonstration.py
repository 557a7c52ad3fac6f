"""A chart with a slider. Every step is computed here, so the slider needs no server."""

from collections.abc import Callable, Sequence

from ...analysis import operating
from ...analysis.characteristic import Pump
from ...charts.chart import Chart, as_text
from ...charts.key import LAST, Trace
from ...charts.looks import HIGHLIGHT, NEUTRAL
from ...display import amount

# Adds the traces that move, and gives the step's label and its reading.
Draw = Callable[[Chart, float], tuple[str, str]]
# Plotly then draws only what moves, and leaves the axes and the slider alone.
_AT_ONCE = {
    "mode": "immediate",
    "frame": {"duration": 0, "redraw": False},
    "transition": {"duration": 0},
}


def with_slider(
    chart: Chart, values: Sequence[float], draw: Draw, right: float, start: int = 0
) -> Chart:
    """The axes are fixed, so that only the curves move."""
    frames = [Chart("", chart.x, chart.y, chart.units) for _ in values]
    labels = [": ".join(draw(frame, value)) for frame, value in zip(frames, values, strict=True)]
    moving = [trace | {"hoverinfo": "x+y", "hovertext": None} for trace in frames[start].traces]
    ghosts = [_ghost(trace) for trace in moving if trace["x"]]
    chart.traces = [*ghosts, *chart.traces, *(trace | _place_of(trace) for trace in moving)]
    places = list(range(len(chart.traces) - len(moving), len(chart.traces)))
    steps = [
        {
            "label": as_text(label),
            "method": "animate",
            "args": [[{"data": list(map(_place_of, frame.traces)), "traces": places}], _AT_ONCE],
        }
        for frame, label in zip(frames, labels, strict=True)
    ]
    chart.summary = f"A slider steps through {len(values)} settings. It starts at {labels[start]}."
    slider: dict[str, object] = {
        "name": "down" if start > len(values) / 2 else "up",  # the way that a clicker takes it
        "steps": steps,
        "active": start,
        "pad": {"t": 55, "b": 0},
        "ticklen": 0,
        "minorticklen": 0,
        "transition": {"duration": 0},
    }
    # The reading stands above the slider; the same words at every tick would only be clutter.
    slider |= {"font": {"size": 1, "color": "rgba(0,0,0,0)"}, "currentvalue": {"xanchor": "left"}}
    chart.layout["sliders"] = [
        slider
        | {
            "bgcolor": "#b9bec8",
            "activebgcolor": HIGHLIGHT.colour,
            "bordercolor": NEUTRAL.colour,
        }
    ]
    chart.layout["xaxis"]["range"] = chart.coordinates([-0.01 * right, right], [])["x"]
    return chart


def _place_of(trace: Trace) -> Trace:
    """A trace with no points would keep its last drawing, so it is given a gap."""
    return {axis: trace[axis] or [None] for axis in "xy"}


def _ghost(trace: Trace) -> Trace:
    """What moves leaves a pale copy where it started, to compare with."""
    ghost = {"name": "At the start", "meta": ["At the start", ""], "opacity": 0.45}
    ghost |= {"showlegend": True, "legendrank": LAST, "hoverinfo": "skip"}
    grey = {
        part: trace[part] | {"color": NEUTRAL.colour}
        for part in ("line", "marker")
        if part in trace
    }
    return trace | ghost | grey


def mark_crossing(frame: Chart, pump: Pump, system: Callable[[float], float]) -> str:
    flows = operating.crossings(lambda flow: pump.head(flow) - system(flow), pump.end * (1 + 1e-9))
    flow = flows[-1] if flows else 0.0
    return mark_point(frame, flow, pump.head(flow))


def mark_point(frame: Chart, flow: float, head: float) -> str:
    frame.markers("Operating point", [(flow, head)], HIGHLIGHT, size=18)
    if not flow:
        return "no flow"
    return f"{amount('flow', flow, frame.units)} at {amount('head', head, frame.units)}"
