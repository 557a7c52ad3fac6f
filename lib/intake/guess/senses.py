"""What a header or a label may mean, best first. The unit narrows, and the words choose."""

from dataclasses import dataclass, replace
from functools import lru_cache

from ...quantities import CUES, LABELS, base_name, dimensions_of, quantity
from ...units import SIGNALS, Unit
from .phrase import Phrase, phrases
from .words import MISSPELT, NEUTRAL, SYMBOL, Word

# The weights of evidence. A whole word that names the quantity counts 1.
_UNIT_FITS = 1.0
_UNIT_ALONE = 0.1  # named by nothing but its unit
_IN_BRACKETS = 0.3
_NEEDS_NO_UNIT = 0.6
_OTHER_FORM = -0.3  # a pressure in metres, or a head in pascals
_SIGNAL = -0.3  # a reading in volts
_WRONG_UNIT = -0.6
_GOES_WITH = 0.15
_FROM_CONTEXT = 0.45  # an idea that only a heading supplies
_FOREIGN = -0.5  # a word that belongs to some other quantity
_FOREIGN_SYMBOL = -0.1
_UNKNOWN = -0.08
_WORST = -0.85  # all the words against together, so that a wordy header still counts
_VAGUE = -0.2
BELIEVED = 0.45  # the least score that names a column

# The dimensions of the names that are not in the glossary.
UNSETTLED = {
    "any_pressure": ("pressure", "length"),
    "any_power": ("power",),
    "any_diameter": ("length",),
    "any_level": ("length",),
    "any_zero": SIGNALS,
    "any_other": ("temperature",),
    "pressure_head": ("length", "pressure"),
}
_DIMENSIONS = UNSETTLED | {"manometer_deflection": ("length", "pressure")}
# Words that say that this is no reading, unless the quantity's own cues hold them.
ROLES = {
    "uncertainty": "it is an uncertainty",
    "function": "it is worked out from other columns, for a plot",
    "theory": "it is from theory or a fit, and was not measured",
    "maker": "it is the maker's figure",
    "elsewhere": "it is of something that does not enter the results",
    "rated": "it is a rating or an extreme, and no reading",
    "clock": "it is the date or the time of day",
    "comment": "it is a comment",
}


@dataclass(frozen=True)
class Sense:
    name: str
    score: float
    phrase: Phrase
    named: float = 0.0  # how much of the score came from words that name it
    role: str = ""  # a key of ROLES

    @property
    def unit(self) -> Unit | None:
        return self.phrase.unit

    @property
    def unit_fits(self) -> bool:
        return bool(self.unit and self.unit.dimension in dimensions(self.name))


@dataclass(frozen=True)
class _Cue:
    ways: list[list[frozenset[str]]]
    known: frozenset[str]


def _cue(text: str) -> _Cue:
    names, _, others = text.partition("+")
    ways = [
        [frozenset(idea.split("|")) for idea in way.split() if idea != "-"]
        for way in names.split(";")
    ]
    return _Cue(ways, frozenset(others.split()).union(*(i for way in ways for i in way)))


_CUES = {name: _cue(text) for name, text in CUES.items()}


@lru_cache(maxsize=512)
def dimensions(name: str) -> tuple[str, ...]:
    return ("ratio",) if name in LABELS else _DIMENSIONS.get(name) or dimensions_of(name)


def _match(
    way: list[frozenset[str]], words: tuple[Word, ...], context: frozenset[str]
) -> tuple[float, tuple[Word, ...]] | None:
    """The weight of the words that spell a way to name it, each used once, and the words left."""
    if not way:
        return 0.0, words
    best = None
    for at, word in enumerate(words):
        if word.ideas & way[0] and (rest := _match(way[1:], words[:at] + words[at + 1 :], context)):
            best = max(best or rest, (rest[0] + word.weight, rest[1]), key=lambda found: found[0])
    if not best and context & way[0] and (rest := _match(way[1:], words, context)):
        return rest[0] + _FROM_CONTEXT, rest[1]
    return best


def _unit_score(name: str, phrase: Phrase) -> float | None:
    wanted, unit = dimensions(name), phrase.unit
    if not unit:
        return _NEEDS_NO_UNIT if wanted == ("ratio",) and not phrase.odd_unit else 0.0
    marked = _IN_BRACKETS * phrase.marked
    if name == "point" and unit.dimension == "angle":
        return _UNIT_FITS
    if unit.dimension in wanted:
        percent_misfits = unit.label == "%" and name != "point" and not _is_percent(name)
        if not percent_misfits:
            return _UNIT_FITS + marked + _OTHER_FORM * (unit.dimension != wanted[0])
    if name in LABELS or not phrase.marked and unit.dimension not in SIGNALS:
        return None
    return marked + (_SIGNAL if unit.dimension in SIGNALS or unit.label == "%" else _WRONG_UNIT)


def _is_percent(name: str) -> bool:
    return name not in LABELS and quantity(name).shown == "percent"


def _is_fixed(name: str) -> bool:
    sizes = name not in (*LABELS, *UNSETTLED) and quantity(name).shown in ("bore", "area", "angle")
    return sizes and not quantity(name).gives


def _sense(name: str, phrase: Phrase, context: frozenset[str]) -> Sense | None:
    score, cue, words = _unit_score(name, phrase), _CUES[name], phrase.words[:16]
    if score is None:
        return None
    fits = bool(phrase.unit) and score > _UNIT_FITS + _OTHER_FORM - 0.01
    matches = [found for way in cue.ways if (found := _match(way, words, context))]
    matches = [(weight, rest) for weight, rest in matches if len(rest) < len(words) or not weight]
    named, rest = max(matches, key=lambda found: found[0], default=(-1.0, ()))
    if not named and name == "any_pressure" and fits and phrase.unit.dimension == "length":  # type: ignore[union-attr]
        return None
    if named < 0 or (not named and not fits):
        return None
    if phrase.unit and not fits and (named < MISSPELT or _is_fixed(name)):
        return None  # only a whole word, and for a reading, outweighs a unit that does not suit
    against, role = 0.0, "elsewhere" if name == "any_other" else ""
    for word in rest:
        symbol = word.weight <= SYMBOL
        if word.ideas & cue.known:
            score += _GOES_WITH * word.weight
        elif not word.ideas & NEUTRAL:
            against += _UNKNOWN if not word.ideas else _FOREIGN_SYMBOL if symbol else _FOREIGN
            role = role or next((idea for idea in ROLES if idea in word.ideas), "")
    score += (named or _UNIT_ALONE) + max(against, _WORST) + _VAGUE * name.startswith("any_")
    suffixed = words[-1:] and words[-1].text == "u" and len(words) > 1 and words[0].weight > SYMBOL
    if suffixed and base_name(name) not in ("voltage", "velocity", "tip_speed", "hydraulic_power"):
        role = "uncertainty"  # flow_u, as this program's own results have it
    return Sense(name, score, phrase, named, role or ("function" if phrase.worked else ""))


@lru_cache(maxsize=2048)
def senses(
    text: str, unit: Unit | None = None, context: frozenset[str] = frozenset()
) -> tuple[Sense, ...]:
    """`unit` is one that stood with the value. `context` holds the ideas of a heading above.

    The last sense has no name: it keeps the unit and the role of a text that names nothing.

    >>> [senses(text)[0].name for text in ("Dyno torque (Nm)", "T [°C]", "Dischage (kPa)")]
    ['torque', 'temperature', 'outlet_pressure']
    """
    cuts = phrases(text)
    if unit:
        whole = [cut for cut in cuts if not cut.unit or cut.marked] or cuts
        cuts = [replace(cut, unit=unit, marked=True, odd_unit="") for cut in whole]
    found = [
        sense
        for name in _CUES
        for cut in cuts
        if (sense := _sense(name, cut, context)) and sense.score >= BELIEVED and _is_likely(sense)
    ]
    first = next((cut for cut in cuts if cut.unit and cut.marked), cuts[-1])
    role = next((idea for idea in ROLES if idea in first.ideas), "function" * first.worked)
    found.sort(key=lambda sense: -round(sense.score, 6))
    return (*found, Sense("", 0.0, first, role=role))


def _is_likely(sense: Sense) -> bool:
    """A bare "in" after a symbol or a gauge is the inlet; after a size it is inches."""
    phrase = sense.phrase
    if phrase.unit and phrase.unit.label == "in" and not phrase.marked:
        return (
            dimensions(sense.name) == ("length",) or sense.named > SYMBOL and "head" in phrase.ideas
        )
    return True
