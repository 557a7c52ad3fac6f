"""Calibrations that a sheet states: a transducer's slope or span, and a meter's own equation."""

import re

from ...numerals import parse_cell
from ...units import SIGNALS, Unit, find_unit
from .draft import Bench, Block, Column, Place, Statement, gives_flow
from .mentions import mentions
from .senses import dimensions
from .words import ideas_of, tokens

_NUMBER = r"\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?"
_SLOPE = re.compile(
    rf"({_NUMBER}) ?\(?(\S[^=:;,]{{0,12}}?)\)? ?(?:/| per ) ?(mV|V|mA|Hz|[Vv]olt)\b"
)
_PULSES = re.compile(
    rf"(?i)({_NUMBER}) ?(?:pulses?|pulsos?|imp\w*) ?(?:/|per|por|pro) ?([a-z]+[3³]?)"
)
_RANGE = re.compile(rf"([-−]?{_NUMBER}) ?(?:-|–|to|a|bis|à|\.\.+|…) ?(?=\+?\d)")
_EQUATION = re.compile(
    r"(?:\bQ\w{0,3}|[Ff]low|[Cc]audal|[Vv]azão|[Dd]ébit) ?(?:[(\[][^=]{1,14}[)\]])? ?= ?(.+)"
)
_SYMBOL = r"[^\W\d][\w]{0,11}"
_TERM = re.compile(
    rf" ?([-+−]?) ?({_NUMBER})(?: ?[*·×x]? ?(sqrt|√)? ?\(?({_SYMBOL})\)?"
    rf"(?: ?(?:\^|\*\*) ?\(?({_NUMBER})\)?)?)?"
)
_TERM_NAMES = {
    0.0: "meter_offset",
    1.0: "meter_coefficient",
    2.0: "meter_square",
    3.0: "meter_cube",
}


def _value(text: str) -> float:
    cell = parse_cell(text)
    return cell.number if cell else 0.0


def _stated(
    place: Place, label: str, name: str, text: str, unit: Unit | None, detail: str = ""
) -> Statement:
    found = Statement(
        sheet=place.sheet,
        row=place.row,
        column=place.column,
        label=label,
        text=text,
        unit=unit,
        detail=detail,
        subject=label,
    )
    found.read_as(name, "it states a calibration")
    return found


def read_signal(text: str, place: Place) -> list[Statement]:
    """Nothing, unless the text states a calibration. A slope's `unit` is its signal's."""
    if equation := _equation(text, place):
        return equation
    found = []
    for clause in re.split(r";|,\s", text):
        slope, pulses = _SLOPE.search(clause), _PULSES.search(clause)
        if slope and (gives := find_unit(slope[2])) and _value(slope[1]):
            signal = find_unit(slope[3])
            calibration = f"{_value(slope[1]):.10g} {gives.label}/{signal.label if signal else ''}"
            found.append(_stated(place, clause, "calibration", calibration, signal))
        elif pulses and _value(pulses[1]) and (flow := find_unit(f"{pulses[2]}/s")):
            calibration = f"{1 / _value(pulses[1]):.10g} {flow.label}/Hz"
            found += [_stated(place, clause, "calibration", calibration, find_unit("Hz"))] * (
                flow.dimension == "flow"
            )
        else:
            found += _span(clause, place)
    return found or _span(text, place)


def _span(text: str, place: Place) -> list[Statement]:
    """ "4-20 mA = 0-10 bar"."""
    ends = []
    for low in _RANGE.finditer(text):
        high = mentions(text[low.end() :])[:1]
        if high and high[0].unit:
            ends.append((_value(low[1]), _value(high[0].number), high[0].unit))
    ends.sort(key=lambda end: end[2].dimension not in SIGNALS)
    if len(ends) != 2 or [unit.dimension in SIGNALS for *_, unit in ends] != [True, False]:
        return []
    (start, stop, signal), (bottom, top, gives) = ends
    if start == stop or bottom == top:
        return []
    slope = (top - bottom) / (stop - start)
    zero = f"{start - bottom / slope:.10g} {signal.label}"
    return [
        _stated(
            place, text, "calibration", f"{slope:.10g} {gives.label}/{signal.label}", signal, zero
        )
    ]


def _equation(text: str, place: Place) -> list[Statement]:
    """ "Q (L/min) = 0.52 * R + 1.2", or a power of the reading."""
    equation = _EQUATION.search(text.replace("²", "^2").replace("Δ", "d").replace("^2/", "²/"))
    spelt = (
        find_unit(word.strip("()[],;.")) for word in re.split(r"[\s(\[]+", text) if len(word) > 2
    )
    flow = next((unit for unit in spelt if unit and unit.dimension == "flow"), None)
    if not equation or not flow:
        return []
    terms, symbol, at = dict[float, str](), "", 0
    while (term := _TERM.match(equation[1], at)) and (term[1] or not terms):
        is_unit = bool(term[4]) and equation[1][term.end(4) : term.end(4) + 1] == "/"
        power = 0.0 if not term[4] or is_unit else 0.5 if term[3] else _value(term[5] or "1")
        terms[power], at = f"{term[1].strip('+')}{term[2]}", term.end()
        symbol = term[4] if power else symbol
    if not symbol or find_unit(symbol) == flow or re.match(r" ?[*·×/]", equation[1][at:]):
        return []
    if terms.keys() <= _TERM_NAMES.keys():
        terms = {1.0: "0"} | terms
        return [_stated(place, text, _TERM_NAMES[n], k, flow, symbol) for n, k in terms.items()]
    if len(terms) > 1:
        return []
    ((power, factor),) = terms.items()
    return [
        _stated(place, text, "meter_coefficient", factor, flow, symbol),
        _stated(place, text, "meter_exponent", f"{power:.10g}", None),
    ]


def settle_signals(block: Block, bench: Bench) -> None:
    _meter(block, bench)
    for column in block.columns:
        if column.dimension in SIGNALS and not column.claimed and column.role != "uncertainty":
            _calibrate(column, block, bench)


def _meter(block: Block, bench: Bench) -> None:
    """The column that a meter's own curve takes."""
    if not bench.knows("meter_coefficient") or block.named("meter_reading"):
        return
    symbols = {"".join(tokens(found.detail)) for found in bench.stated("meter_coefficient")}

    def evidence(column: Column) -> int:
        words = tokens(column.header.replace("Δ", "d"))
        spelt = {*words, *map("".join, zip(words, words[1:], strict=False))}
        metered = column.says("meter", "restriction", "notch") or column.name == "flow"
        return 2 * bool(symbols & spelt) + metered + (column.name == "restriction_drop")

    candidates = [c for c in block.columns if c.numeric and not c.claimed and c.dimension != "flow"]
    candidates = candidates if any(map(evidence, candidates)) else block.open_to_change("flow")[:1]
    if candidates and (evidence(best := max(candidates, key=evidence))):
        best.read_as("meter_reading", "the meter's own curve takes it")
        best.unit = best.unit or find_unit("-")


def _calibrate(column: Column, block: Block, bench: Bench) -> None:
    def meant(stated: Statement) -> str:
        """The name under which this column would take a calibration, if any."""
        gives = find_unit(stated.text.partition(" ")[2].rpartition("/")[0])
        names = (
            s.name
            for s in column.senses
            if s.name and gives and gives.dimension in dimensions(s.name)
        )
        lacks_flow = not gives_flow(other.name for other in block.readings)
        return next(names, "flow" if gives and gives.dimension == "flow" and lacks_flow else "")

    def evidence(stated: Statement) -> int:
        return len(ideas_of(stated.label) & column.phrase.ideas) + len(
            set(tokens(stated.label)) & set(tokens(column.header))
        )

    if column.name in ("voltage", "current") and column.says("motor", "electric"):
        return
    fitting = [
        s for s in bench.stated("calibration") if s.dimension == column.dimension and meant(s)
    ]
    if fitting:
        best = max(fitting, key=evidence)
        column.read_as(meant(best), "by its words and the sheet's calibration")
        column.calibration, column.zero = best.text, best.detail
    zeros = [found for found in bench.stated("any_zero") if found.dimension == column.dimension]
    if fitting and zeros and (zero := max(zeros, key=evidence)).unit:
        column.zero = f"{_value(zero.text):.10g} {zero.unit.label}"
