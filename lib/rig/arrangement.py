"""The words for one pump, and for two in series or in parallel."""

import re

from ..languages import in_english

_WORDS = {
    "single": r"\b(single|one pump|1 pump|alone|individual\w*|simples?|sola|unica|einzel\w*|"
    r"seule?|solo|allein|sozinha|isolada|una bomba|uma bomba|une pompe|eine pumpe)\b|单泵|单台",
    "series": r"\b(series?|serial|seriell\w*|reihe\w*|serien\w+|hintereinander\w*)\b|串联|串聯",
    "parallel": r"\b(parallel\w*|paralel[oa]s?)\b|并联|並聯",
}
_LONGEST_LABEL = 5  # words
_OTHER_SENSES = re.compile(
    r"(single|simples?) (phase|stage|acting|cylinder|screw|effet|efecto|efeito|acao|accion)|"
    r"serial(?! (pump|operation|connection))|"
    r"(test|time|data|measurement) series|(n|no|numero) de serie|"
    r"series? de (medi|mesur|dat|dad|ens)\w+|seriennummer|"
    r"(?<!\bin )(?<!\be[nm] )\b(series?|reihe) (\d{1,3}|[a-z])\b(?! (rpm|pump|bomba|pompe|hz))"
)


def _plain(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+|\d+", in_english(text[:200])))


def find_configuration(text: str) -> str | None:
    """The one arrangement of pumps that a label names.

    >>> find_configuration("En série"), find_configuration("series and parallel")
    ('series', None)
    """
    words = _plain(text)
    found = [name for name, form in _WORDS.items() if re.search(form, words)]
    return found[0] if len(found) == 1 else None


def stated_configuration(text: str) -> str | None:
    """The same for running text, where "Data series 1" and "single phase" name none."""
    if len(text.split()) > _LONGEST_LABEL:  # "test of a pump" is "de una bomba"
        text = re.sub(r"(?i)\b(una|uma|une|eine)\s", "", text)
    text = re.sub(r"\b(?!IN )[A-Z]{2,4}\d*[ -][Ss]eries\b", "", text[:400])  # a maker's range
    clauses = re.split(r"[,;:(]", text[:400])
    return find_configuration(" ".join(_OTHER_SENSES.sub(" ", _plain(part)) for part in clauses))
