"""Numbers with their units inside running text."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...units import Unit, find_unit

_NUMBER = re.compile(
    r"(?<![\d.,^/_a-zA-Z])(?<![a-zA-Z]-)(?:(?<![\d)])[-−+])?"
    r"(?:\d{1,2}[ -]\d{1,2}/\d{1,2}(?!\d)|[1357]/(?:2|4|8|16)(?!\d)|\d{1,2} \d{3}(?![\d.,])|"
    r"\d+(?:[.,]\d+)*|\.\d+)"
    r"(?:[eE][-+−]?\d{1,2}(?!\d)| ?[x×*·] ?10(?:\^\(?[-−+]?\d{1,2}\)?|[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+|[-−]\d))?"
)
_TOLERANCE = re.compile(r"\s*(?:±|\+/?-)\s*[\d.,]+")
_UNIT_END = re.compile(r"(?<=\S)(?=[\s,;:)\]，；）\u4e00-\u9fff]|\.(?:\s|$)|$)|(?<=\))")
_LONGEST_UNIT = 28
# "2 in series" and "5 a la" hold no inches and no amperes.
_NO_UNIT = re.compile(
    r"(?i)(in|a|e|u|t|h|r)\s+(the|seri|parall|reihe|la\b|le\b|total|each)|[^\w°%]"
)


class Mention(NamedTuple):
    start: int
    end: int
    number: str
    unit: Unit | None


def _unit_after(text: str, at: int) -> tuple[Unit | None, int]:
    rest = text[at : at + _LONGEST_UNIT]
    spelt = rest.lstrip(" -\xa0") if rest[:1] != "-" or rest[1:2].isalpha() else ""
    if _NO_UNIT.match(spelt) and not spelt.startswith(('"', "(", "[", "℃", "/", "º")):
        return None, at
    for end in reversed(list(_UNIT_END.finditer(spelt))):
        candidate = spelt[: end.start()]
        balanced = candidate.count("(") == candidate.count(")") and not re.search(
            r" [(\[](?![ag]\)|abs)", candidate
        )
        # A lone letter after a unit starts the next words, as in "0.5 m x" and "20 mm L".
        trailing = re.search(r" [a-zA-Z]$", candidate) and not re.match(
            r"(?i)N |Pa |mPa |deg|°|kgf ", candidate
        )
        found = find_unit(candidate) if balanced and not trailing and "," not in candidate else None
        if found and (found.label != "-" or candidate.rstrip(".").isalpha() and len(candidate) > 1):
            return found, at + len(rest) - len(spelt) + end.start()
    return None, at


@lru_cache(maxsize=4096)
def mentions(text: str) -> tuple[Mention, ...]:
    """
    >>> [(m.number, m.unit.label) for m in mentions("Tank 0,5 m x 40cm at 20 °C")]
    [('0,5', 'm'), ('40', 'cm'), ('20', '°C')]
    """
    found: list[Mention] = []
    spaced = re.sub(r"(?<=[\dm ])[xX](?=\d)", "×", text)
    for match in _NUMBER.finditer(spaced):
        if found and match.start() < found[-1].end:
            continue
        tolerance = _TOLERANCE.match(text, match.end())
        unit, end = _unit_after(spaced, tolerance.end() if tolerance else match.end())
        if tolerance := unit and _TOLERANCE.match(text, end):
            end = _unit_after(spaced, tolerance.end())[1]
        found.append(Mention(match.start(), end, match[0], unit))
    return tuple(found)
