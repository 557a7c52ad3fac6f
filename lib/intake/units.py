"""Unit spellings. Pint supplies the factors and never sees a user's text, which it can misread."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any

# dimension: [(label, Pint's name, other spellings)]. The first of each is the SI unit.
_UNITS: dict[str, list[tuple[str, str, str]]] = {
    "flow": [
        ("m³/s", "m**3/s", "m3/sec cms cumecs"),
        ("L/min", "L/min", "lpm l/m lt/min ltr/min litres/min liters/min dm3/min l/mn"),
        ("L/s", "L/s", "lps l/sec l/seg lt/s litres/s liters/s dm3/s"),
        ("m³/h", "m**3/hour", "m3/hr cmh"),
        ("L/h", "L/hour", "lph l/hr lt/h dm3/h"),
        ("gpm", "gallon/min", "gal/min usgpm usgal/min"),
        ("gph", "gallon/hour", "gal/h gal/hr"),
        ("mL/min", "mL/min", "cm3/min cc/min ccm"),
        ("mL/s", "mL/s", "cm3/s cc/s"),
        ("m³/min", "m**3/min", ""),
        ("ft³/min", "ft**3/min", "cfm cuft/min"),
        ("ft³/s", "ft**3/s", "cfs"),
        ("gal/s", "gallon/s", "gps"),
        ("Imp gpm", "imperial_gallon/min", "igpm ukgpm"),
    ],
    "mass flow": [
        ("kg/s", "kg/s", "kg/sec"),
        ("kg/min", "kg/min", ""),
        ("kg/h", "kg/hour", "kg/hr"),
        ("g/s", "g/s", ""),
        ("lb/s", "lb/s", "lbm/s lbs/s lb/sec lbm/sec"),
        ("lb/min", "lb/min", "lbm/min"),
    ],
    "pressure": [
        ("Pa", "Pa", "n/m2 pascal"),
        ("kPa", "kPa", "kn/m2"),
        ("bar", "bar", "bars"),
        ("psi", "psi", "lbf/in2 lb/in2 psid"),
        ("mbar", "mbar", ""),
        ("MPa", "MPa", "n/mm2"),
        ("hPa", "hPa", ""),
        ("inHg", "inch_Hg", '"hg inchhg incheshg inofhg'),
        ("mmHg", "mmHg", "torr mmofhg"),
        ("cmHg", "cmHg", ""),
        ("kgf/cm²", "kgf/cm**2", "kg/cm2 kp/cm2"),
        ("mH₂O", "m*g_0*kg/L", "mca mwc mwg mws mce mcda"),
        ("cmH₂O", "cm*g_0*kg/L", "cmca cmwc cmws cmce"),
        ("mmH₂O", "mm*g_0*kg/L", "mmca mmwc mmwg mmws mmce mmcda"),
        ("inH₂O", "inch*g_0*kg/L", 'inwc inwg "h2o'),
        ("ftH₂O", "ft*g_0*kg/L", "ftwc"),
        ("atm", "atm", ""),
        ("psf", "lbf/ft**2", "lbf/ft2"),
    ],
    "length": [
        ("m", "m", "metre metres meter meters metros"),
        ("mm", "mm", ""),
        ("cm", "cm", ""),
        ("ft", "ft", "feet foot"),
        ("in", "inch", 'inch inches " pulg'),
        ("µm", "micrometer", "um micron"),
    ],
    "volume": [
        ("m³", "m**3", ""),
        ("L", "L", "litre litres liter liters litros lt ltr dm3"),
        ("mL", "mL", "cm3 cc"),
        ("gal", "gallon", "gallon gallons usgal"),
        ("ft³", "ft**3", "cuft"),
        ("in³", "inch**3", ""),
    ],
    "displacement": [
        ("m³/rev", "m**3", ""),
        ("cm³/rev", "mL", "ml/rev cc/rev cm3/r cm3/u"),
        ("L/rev", "L", ""),
        ("in³/rev", "inch**3", ""),
        ("gal/rev", "gallon", ""),
    ],
    "mass": [("kg", "kg", "kgs"), ("g", "g", "gram grams"), ("lb", "lb", "lbm lbs pounds")],
    "force": [("N", "N", "newton"), ("lbf", "lbf", ""), ("kgf", "kgf", "")],
    "time": [
        ("s", "s", "sec secs second seconds seg sek segundos"),
        ("min", "min", "mins minute minutes"),
        ("ms", "ms", ""),
        ("h", "hour", "hr hours"),
        ("min:s", "s", "m:ss mm:ss m:s min:sec h:mm:ss hh:mm:ss m:sss mm:sss mm:ssss"),
    ],
    "speed": [
        ("rad/s", "1/s", "rad/sec"),
        ("rpm", "turn/min", "min-1 1/min /min rev/min r/min u/min tr/min t/min upm giri/min"),
        ("rev/s", "turn/s", "rps r/s tr/s u/s rev/sec"),
    ],
    "torque": [
        ("N·m", "N*m", ""),
        ("N·cm", "N*cm", ""),
        ("mN·m", "mN*m", "nmm"),
        ("in·oz", "inch*force_ounce", "ozin ozfin inozf"),
        ("ft·lb", "ft*lbf", "lbft lbfft ftlbf ftlbs"),
        ("in·lb", "inch*lbf", "lbin lbfin inlbf inlbs"),
        ("kgf·m", "kgf*m", "kgm kpm"),
        ("kgf·cm", "kgf*cm", "kgcm"),
    ],
    "power": [
        ("W", "W", "watt watts"),
        ("kW", "kW", ""),
        ("hp", "hp", "bhp"),
        ("CV", "metric_horsepower", "ps ch"),
    ],
    "temperature": [
        ("K", "K", "kelvin"),
        ("°C", "degC", "degc oc celsius"),
        ("°F", "degF", "degf fahrenheit"),
    ],
    "velocity": [("m/s", "m/s", "m/sec"), ("ft/s", "ft/s", "fps"), ("cm/s", "cm/s", "")],
    "acceleration": [("m/s²", "m/s**2", ""), ("ft/s²", "ft/s**2", "")],
    "density": [
        ("kg/m³", "kg/m**3", ""),
        ("g/cm³", "g/cm**3", "g/ml kg/l kg/dm3 g/cc"),
        ("lb/ft³", "lb/ft**3", "lbm/ft3"),
        ("slug/ft³", "slug/ft**3", ""),
    ],
    "viscosity": [
        ("Pa·s", "Pa*s", "kg/ms kg/m/s ns/m2"),
        ("mPa·s", "mPa*s", "cp centipoise"),
        ("lbf·s/ft²", "lbf*s/ft**2", ""),
    ],
    "angle": [("rad", "rad", ""), ("°", "degree", "deg degree degrees")],
    "voltage": [("V", "V", "volt volts vac vdc"), ("mV", "mV", "")],
    "current": [("A", "A", "amp amps ampere amperes"), ("mA", "mA", "")],
    "frequency": [("Hz", "Hz", "")],
    "ratio": [("-", "dimensionless", "1 fraction"), ("%", "percent", "pct percent")],
}

SIGNALS = ("voltage", "current", "frequency")  # what a transducer may put out


@cache
def _registry() -> Any:
    import pint  # slow to load, and a refused file never needs it

    return pint.UnitRegistry()


@dataclass(frozen=True)
class Unit:
    """A unit, and for a pressure whether it counts from vacuum."""

    label: str
    dimension: str
    definition: str
    absolute: bool = False

    @cached_property
    def offset(self) -> float:
        return self._converted(0.0) if self.dimension == "temperature" else 0.0

    @cached_property
    def scale(self) -> float:
        return self._converted(1.0) - self.offset

    def _converted(self, number: float) -> float:
        return float(_registry().Quantity(number, self.definition).to_base_units().magnitude)

    def to_si(self, number: Any) -> Any:
        return number * self.scale + self.offset

    def from_si(self, number: Any) -> Any:
        return (number - self.offset) / self.scale


def _key(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°")).casefold()
    text = re.sub(r"\bper\b", "/", text.replace("_", " ")).replace("h20", "h2o")
    return re.sub(r"[\s.·⋅•*^°()\[\]\-−–]", "", text) or text.strip()


def _spellings() -> dict[str, Unit]:
    known: dict[str, Unit] = {}
    for dimension, units in _UNITS.items():
        for label, definition, others in units:
            unit = Unit(label, dimension, definition)
            known |= {_key(spelling): unit for spelling in (label, *others.split())}
    for key, unit in list(known.items()):
        top, slash, bottom = key.partition("/")
        if slash and len(top) and top != "1":  # "l_min" as a suffix, and "L min-1"
            known.setdefault(top + bottom, unit)
            known.setdefault(top + bottom + ("" if bottom[-1].isdigit() else "1"), unit)
    return known


_KNOWN = _spellings()
_REFERENCE = re.compile(r"(.+?),?(absolute|abs|a|gauge|gage|rel|g|u|ü)")


@lru_cache(maxsize=2048)
def find_unit(text: str) -> Unit | None:
    """The unit that a spelling means, or None.

    >>> find_unit("in. Hg").label, find_unit("psia").absolute, find_unit("furlong")
    ('inHg', True, None)
    """
    key = _key(text[:40])
    if key in _KNOWN:
        return _KNOWN[key]
    match = _REFERENCE.fullmatch(key)
    base = _KNOWN.get(match[1]) if match else None
    if not match or not base or base.dimension != "pressure":
        return None
    return as_absolute(base) if match[2].startswith("a") else base


def as_absolute(base: Unit) -> Unit:
    return base if base.absolute else Unit(f"{base.label} abs", "pressure", base.definition, True)


@cache
def unit(label: str) -> Unit:
    """A unit that the program itself names."""
    return _KNOWN[_key(label)]


def units_of(dimension: str) -> list[Unit]:
    """Every unit of a dimension, the SI one first and then the commonest."""
    return [unit(label) for label, _, _ in _UNITS[dimension]]


def unit_labels() -> list[str]:
    """Every unit that a column can be mapped to."""
    labels = [label for units in _UNITS.values() for label, _, _ in units]
    return [*labels, *(f"{label} abs" for label, _, _ in _UNITS["pressure"][:9])]
