"""Compound units: a prefix, a word or symbol, a plural, "per", and powers."""

import itertools
import re
from collections.abc import Callable
from typing import NamedTuple

from .unit import Unit

Exponents = tuple[int, int, int, int]  # of length, mass, time and turns


class Atom(NamedTuple):
    label: str
    definition: str  # in Pint's terms
    exponents: Exponents


Terms = list[tuple[Atom, int]]

_LENGTH, _MASS, _TIME, _TURN = (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
_VOLUME, _FORCE, _PRESSURE = (3, 0, 0, 0), (1, 1, -2, 0), (-1, 1, -2, 0)
_POWER, _TORQUE = (2, 1, -3, 0), (2, 1, -2, 0)
_DIMENSIONS: dict[Exponents, str] = {
    _LENGTH: "length",
    _MASS: "mass",
    _TIME: "time",
    _VOLUME: "volume",
    _FORCE: "force",
    _PRESSURE: "pressure",
    _POWER: "power",
    _TORQUE: "torque",
    _TURN: "ratio",
    (2, 0, 0, 0): "area",
    (3, 0, -1, 0): "flow",
    (0, 1, -1, 0): "mass flow",
    (3, 0, 0, -1): "displacement",
    (0, 0, -1, 1): "speed",
    (1, 0, -1, 0): "velocity",
    (1, 0, -2, 0): "acceleration",
    (-3, 1, 0, 0): "density",
    (-2, 1, -2, 0): "specific weight",
    (-1, 1, -1, 0): "viscosity",
    (2, 0, -1, 0): "kinematic viscosity",
    (-2, -1, 2, 1): "count per energy",
}
_PREFIXES = {"k": "kilo", "h": "hecto", "d": "deci", "c": "centi", "m": "milli", "µ": "micro"}
_PREFIXES |= {"M": "mega"}
# label, Pint's name, exponents, the prefixes met in a laboratory, symbols, and words. Case is not
# trusted, so no unit has both milli and mega.
_ATOMS: tuple[tuple[str, str, Exponents, str, str, str], ...] = (
    ("m", "meter", _LENGTH, "dcmµ", "m mtr mts", "metre meter metro"),
    ("in", "inch", _LENGTH, "", 'in " pulg pol', "inch pulgada polegada pouce zoll"),
    ("ft", "foot", _LENGTH, "", "ft", "foot feet"),
    ("L", "liter", _VOLUME, "mk", "l lt lts ltr ltrs lit lits", "litre liter litro"),
    ("gal", "gallon", _VOLUME, "", "gal gals usgal", "gallon galon"),
    ("Imp gal", "imperial_gallon", _VOLUME, "", "impgal ukgal igal", "imperialgallon"),
    ("g", "gram", _MASS, "k", "g gm gr", "gram gramme gramo grama gramm"),
    ("t", "metric_ton", _MASS, "", "", "tonne"),
    ("lb", "pound", _MASS, "", "lb lbs lbm", "pound"),
    ("oz", "ounce", _MASS, "", "oz", "ounce"),
    ("slug", "slug", _MASS, "", "", "slug"),
    ("s", "second", _TIME, "m", "s sec seg sek", "sec second segundo seconde sekunde"),
    ("min", "minute", _TIME, "", "min mn", "min minute minuto"),
    ("h", "hour", _TIME, "", "h hr hrs std", "hour hora heure stunde"),
    ("N", "newton", _FORCE, "kcm", "n", "newton"),
    ("daN", "decanewton", _FORCE, "", "dan", "decanewton"),
    ("kgf", "force_kilogram", _FORCE, "", "kgf kp", "kilopond"),
    ("gf", "force_gram", _FORCE, "", "gf", ""),
    ("lbf", "force_pound", _FORCE, "", "lbf", ""),
    ("ozf", "force_ounce", _FORCE, "", "ozf", ""),
    ("Pa", "pascal", _PRESSURE, "khM", "pa", "pascal"),
    ("bar", "bar", _PRESSURE, "m", "bar", "bar"),
    ("W", "watt", _POWER, "k", "w", "watt vatio"),
    (
        "rev",
        "dimensionless",
        _TURN,
        "",
        "r u tr imp umdr rot",
        "rev revolution revolucion rotation rotacao rotacoe turn tour vuelta volta umdrehung giri"
        " stroke cycle impulse impulso pulse pulso blink flash",
    ),
)
_WEIGHTS = {"kg": "kgf", "g": "gf", "lb": "lbf", "oz": "ozf"}
_PER = {"/", "per", "por", "par", "pro", "je"}
_POWER_BEFORE = {"square": 2, "sq": 2, "cubic": 3, "cu": 3, "kubik": 3}
_POWER_AFTER = {"squared": 2, "cuadrados": 2, "cubed": 3, "cubicos": 3, "cube": 3, "cubes": 3}
_MOST_ATOMS = 4


def _spellings() -> dict[str, Atom]:
    known: dict[str, Atom] = {}
    for label, name, exponents, prefixes, symbols, words in _ATOMS:
        spelt = [word + ending for word in words.split() for ending in ("", "s", "es", "n", "en")]
        known |= dict.fromkeys([*symbols.split(), *spelt], Atom(label, name, exponents))
        for prefix in prefixes:
            long = _PREFIXES[prefix]
            forms = [prefix.casefold() + form for form in symbols.split()[:1]]
            forms += [start + word for start in (long, long.replace("ll", "l")) for word in spelt]
            known |= dict.fromkeys(forms, Atom(prefix + label, long + name, exponents))
    others = {"kgs": "kg", "cc": "ml", "um": "μm", "micron": "μm", "cms": "cm", "mn": "min"}
    return known | {spelling: known[symbol] for spelling, symbol in others.items()}


_KNOWN = _spellings()


def _atoms(word: str) -> list[list[Atom]]:
    """A word is one unit, or two run together as in Nm, ftlb and kWh."""
    whole = [[_KNOWN[word]]] if word in _KNOWN else []
    halves = ((word[:cut], word[cut:]) for cut in range(1, len(word)))
    return whole + [[_KNOWN[a], _KNOWN[b]] for a, b in halves if a in _KNOWN and b in _KNOWN]


def _readings(text: str) -> list[Terms]:
    """Every way to read a text as atoms with powers, the plainest first."""
    tokens = re.findall(r'[^\W\d_]+|"|-?\d+|/|[^\s.*^()\[\]_·⋅•-]', text)
    factors: list[tuple[list[list[Atom]], int, int]] = []  # choices, side of the line, power
    side, pending = 1, 1
    for place, token in enumerate(tokens):
        if token in _PER:
            side = -1
        elif token == "1" and not place:
            continue
        elif token in _POWER_BEFORE:
            pending = _POWER_BEFORE[token]
        elif factors and (token in _POWER_AFTER or re.fullmatch(r"-?[123]", token)):
            power = -1 if token == "1" else _POWER_AFTER.get(token) or int(token)  # a lost minus
            factors[-1] = (*factors[-1][:2], power)
        elif (choices := _atoms(token)) and len(factors) < _MOST_ATOMS:
            factors.append((choices, side, pending))
            pending = 1
        else:
            return []
    return [
        [
            (atom, side * (power if at == len(atoms) else 1))
            for atoms, (_, side, power) in zip(choice, factors, strict=True)
            for at, atom in enumerate(atoms, 1)
        ]
        for choice in itertools.product(*(choices for choices, _, _ in factors))
        if choice
    ]


def _dimension(terms: Terms) -> str | None:
    sums = [sum(atom.exponents[axis] * power for atom, power in terms) for axis in range(4)]
    bases = [atom.exponents for atom, _ in terms]
    repeated = len(set(bases)) < len(bases) and bases.count(_TIME) != 2  # m·m is no area
    found = None if repeated else _DIMENSIONS.get((sums[0], sums[1], sums[2], sums[3]))
    return None if found == "torque" and _POWER in bases else found  # kWh is no torque


def _as_weight(terms: Terms) -> Terms:
    """kg/cm² and lb·ft name a mass where they mean its weight."""
    return [(_KNOWN[_WEIGHTS[a.label]] if a.label in _WEIGHTS else a, n) for a, n in terms]


def _with_turns(terms: Terms) -> Terms:
    """1/min and 1/kWh count turns."""
    counted = all(power < 0 and atom.label != "ms" for atom, power in terms)
    return [(_KNOWN["rev"], 1), *terms] if counted else terms


def _divided(terms: Terms) -> Terms:
    """A file's l_min and kg_m3 have lost their stroke."""
    last, power = terms[-1]
    return [*terms[:-1], (last, -power)] if len(terms) == 2 and power > 0 else terms


def parse_compound(text: str) -> Unit | None:
    """
    >>> [parse_compound(t).label for t in ("cubic metres per hour", "kg/cm2", "l min-1")]
    ['m³/h', 'kgf/cm²', 'L/min']
    """
    readings = _readings(text)
    mends: tuple[Callable[[Terms], Terms], ...] = (list, _with_turns, _as_weight, _divided)
    for mend in (*mends, lambda terms: _divided(_as_weight(terms))):
        for terms in map(mend, readings):
            if dimension := _dimension(terms):
                return _unit(terms, dimension)
    return None


def _unit(terms: Terms, dimension: str) -> Unit:
    def side(sign: int) -> str:
        return "·".join(a.label + ("", "", "²", "³")[abs(n)] for a, n in terms if n * sign > 0)

    label = f"{side(1)}/{side(-1)}".removesuffix("/")
    turn = "turn" if dimension == "speed" else ""  # elsewhere a turn is counted, and is not 2π
    names = [(turn if a.exponents == _TURN else a.definition, n) for a, n in terms]
    definition = "*".join(f"{name}**{n}" for name, n in sorted(names) if name)
    return Unit(label, dimension, definition or "dimensionless")
