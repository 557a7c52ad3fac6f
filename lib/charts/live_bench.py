"""The practice bench as a drawing whose parts a script can move. It finds them by `data-part`."""

import math
from collections.abc import Sequence

from ..simulation.instruments import Instrument
from .bench import volute

SWEEP = 270  # degrees of a dial
_RADIUS, _LINE = 92, 290
_TICKS = 10  # from one numeral to the next


def _at(radius: float, share: float) -> str:
    angle = math.radians(SWEEP * (share - 0.5))
    return f"{radius * math.sin(angle):.1f} {-radius * math.cos(angle):.1f}"


def _dial(x: int, instrument: Instrument) -> str:
    assert instrument.dial
    low, high, step = instrument.dial
    count, marks, numerals = round((high - low) / step) * _TICKS, "", ""
    for tick in range(count + 1):
        length = 13 if tick % _TICKS == 0 else 9 if tick % 5 == 0 else 5
        marks += f"M{_at(_RADIUS - 3, tick / count)}L{_at(_RADIUS - 3 - length, tick / count)}"
        if tick % _TICKS == 0:
            place = _at(_RADIUS - 33, tick / count)
            number = f"{low + step * tick / _TICKS:g}".replace("-", "−")
            numerals += f'<text transform="translate({place})">{number}</text>'
    return (
        f'<path d="M{x} {_LINE}V190"/><g transform="translate({x} 100)" role="meter"'
        f' data-meter="{instrument.name}" aria-label="{instrument.header}" aria-valuemin="{low}"'
        f' aria-valuemax="{high}"><circle class="body" r="{_RADIUS}"/>'
        f'<path class="fine" d="{marks}"/>'
        f'{numerals}<text y="68">{instrument.unit}</text><path class="needle"'
        f' data-part="{instrument.name}" d="M0 12V{6 - _RADIUS}"/><circle class="body" r="5"/></g>'
    )


def _valve(x: int, part: str) -> str:
    return (
        f'<g transform="translate({x} {_LINE})"><path class="body" d="M-16-12l32 24v-24l-32 24z"/>'
        f'<path d="M0 0v-14"/><path data-part="{part}" d="M0 0v-16m-12 0h24"/></g>'
    )


def _turning(x: int, y: int, radius: int) -> str:
    return f'<g transform="translate({x} {y})"><g class="turning">{volute(0, 0, radius)}</g></g>'


def _pumps(is_gear: bool) -> str:
    if is_gear:
        gears = "".join(
            f'<g transform="translate(300 {y})"><circle class="teeth turning" r="14"/></g>'
            for y in (_LINE - 17, _LINE + 17)
        )
        return (
            f'<path class="pipe" d="M245 {_LINE}V222H355V{_LINE}"/>'
            '<path class="body" data-part="relief"'
            ' d="M286 212l28 20v-20l-28 20zM300 222v-8l-6-3l12-5l-12-5l6-3"/>'
            f'<rect class="body" x="272" y="{_LINE - 40}" width="56" height="80" rx="28"/>{gears}'
        )
    loop = (
        f'<path class="clear" d="M243 {_LINE}H357"/><path class="pipe" d="M240 258H360V322H240Z"/>'
    )
    sets = {
        "single": _turning(300, _LINE, 32),
        "series": _turning(262, _LINE, 30) + _turning(338, _LINE, 30),
        "parallel": loop + _turning(300, 258, 26) + _turning(300, 322, 26),
    }
    return "".join(f'<g data-set="{name}">{shapes}</g>' for name, shapes in sets.items())


def live_bench(instruments: Sequence[Instrument], is_gear: bool, litres: int) -> str:
    inlet, outlet = (one for one in instruments if one.dial)
    bubbles = "".join(
        f'<circle cx="{195 + 9 * n}" cy="{_LINE + (-1) ** n * 9}" r="3"/>' for n in range(4)
    )
    return (
        '<svg viewBox="0 0 600 356" role="group" aria-label="The simulated bench">'
        '<path class="water" d="M6 315H76V352H6Z"/><path d="M6 300V352H76V300"/>'
        f'<path class="pipe" d="M40 338V{_LINE}H500V215H550V232"/>'
        f"{_dial(170, inlet)}{_dial(410, outlet)}"
        f"{_pumps(is_gear)}{'' if is_gear else _valve(110, 'suction')}{_valve(460, 'delivery')}"
        f'<g class="fine" data-part="bubbles">{bubbles}</g>'
        '<path class="jet" data-part="jet" d="M550 234V350"/>'
        '<rect class="water" data-part="tank" x="515" y="262" width="76" height="90"/>'
        f'<path d="M515 245V352H591V245M579 262h12"/><text x="553" y="190">{litres} L tank</text>'
        '<text x="42" y="100">Inlet</text><text x="545" y="100">Outlet</text></svg>'
    )
