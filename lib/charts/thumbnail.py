"""A chart as a small drawing with no words, which needs no script to show."""

from .chart import Chart

_WIDTH, _HEIGHT, _MARGIN = 240, 130, 6
_DASHES = {"solid": "", "dot": "1 4"}


def thumbnail(chart: Chart) -> str:
    """Its lines and points, as SVG. Of a stack, the top panel."""
    traces = [t for t in chart.traces if "fill" not in t and t.get("yaxis", "y") == "y"]
    drawn = [[p for p in zip(t["x"], t["y"], strict=True) if None not in p] for t in traces]
    right = max(x for pairs in drawn for x, _ in pairs)
    top = chart.layout["yaxis"].get("range", [0, max(y for pairs in drawn for _, y in pairs)])[1]
    shapes = [f'<path d="M{_MARGIN} 2V{_HEIGHT - _MARGIN}H{_WIDTH - 2}" stroke="#808590"/>']
    for trace, pairs in zip(traces, drawn, strict=True):
        places = [
            f"{_MARGIN + x / right * (_WIDTH - 2 * _MARGIN):.0f} "
            f"{_HEIGHT - _MARGIN - y / top * (_HEIGHT - 2 * _MARGIN):.1f}"
            for x, y in pairs
            if y >= 0
        ]
        if trace["mode"] == "markers":  # a dot is a line of no length, with round ends
            path = "".join(f"M{place}h0" for place in places)
            shapes.append(
                f'<path d="{path}" stroke="{trace["marker"]["color"]}" stroke-width="6"/>'
            )
        elif trace["mode"] == "lines" and places:
            dashes = _DASHES.get(trace["line"]["dash"], "5 5")
            shapes.append(
                f'<path d="M{"L".join(places)}" stroke="{trace["line"]["color"]}"'
                f' stroke-dasharray="{dashes}"/>'
            )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" fill="none"'
        f' stroke-width="1.6" stroke-linecap="round">{"".join(shapes)}</svg>'
    )
