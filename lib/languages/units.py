"""A unit's words, in any language, to its usual symbols."""

import re

from .spelling import LANGUAGES, plain

_LETTER = r"[^\W\d_]"
_SYMBOLS = {
    plain(spelling).replace("_", " "): (symbol, language["writing"] == "unspaced")
    for language in LANGUAGES.values()
    for symbol, spellings in language["units"].items()
    for spelling in spellings.split()
}


def _any_of(unspaced: bool) -> str:
    spellings = [spelling for spelling, (_, runs_on) in _SYMBOLS.items() if runs_on == unspaced]
    return "|".join(map(re.escape, sorted(spellings, key=len, reverse=True)))


_SPELLING = re.compile(rf"(?<!{_LETTER})(?:{_any_of(False)})(?!{_LETTER})|{_any_of(True)}")


def unit_in_english(text: str) -> str:
    """
    >>> [unit_in_english(text).split() for text in ("об/мин", "立方米每小时", "kPa")]
    [['rev/', 'min'], ['m3', '/', 'h'], ['kpa']]
    """
    return _SPELLING.sub(lambda found: f" {_SYMBOLS[found[0]][0]}", plain(text))
