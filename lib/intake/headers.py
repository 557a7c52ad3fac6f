"""A header's text to what it names: quantity, unit, trial, pump, and the curve that it is for."""

import itertools
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from ..quantities import LABELS, SPELLINGS, WORDS, dimensions_of, quantity
from ..units import SIGNALS, Unit, as_absolute, find_unit

VAGUE = {
    "any_pressure": ("pressure", "length"),
    "any_power": ("power",),
    "any_diameter": ("length",),
}
_GREEK = {
    "δ": "delta", "∆": "delta", "η": "eta", "φ": "phi", "ϕ": "phi", "ψ": "psi", "ρ": "rho",
    "μ": "mu", "ω": "omega", "τ": "tau", "β": "beta", "ε": "epsilon", "λ": "lambda",
    "θ": "theta", "ṁ": "m dot", "#": "",
}  # fmt: skip
_JOINING = set("of the at to de del da do du des la le el l' d' na no en a al der am im".split())
_FILLER = set(
    "pump pumps water fluid liquid measured reading gauge gage static mean average avg my own "
    "calculated calc computed experimental exp actual value sensor signal abs absolute rel "
    "side relative bomba agua pumpe pompe eau medido medida absoluta absolut absolue".split()
)
_CONFIGURATIONS = {
    "single": r"single|one pump|1 pump|alone|individual|simple|sola|unica|einzel\w*|seule?|solo",
    "series": r"series?|serial|seriell|reihe\w*|serien\w+",
    "parallel": r"parallel\w*|paralel[oa]",
}
_ANY_CONFIGURATION = re.compile(rf"\b(?:(?:in|en|em) )?(?:{'|'.join(_CONFIGURATIONS.values())})\b")
SPEED = re.compile(
    r"(?<![\w.,])(\d{1,2}[., ]\d{3}|\d+(?:[.,]\d+)?)"
    r" ?(rpm|min\^?-1|min⁻¹|1/min|[ur]/min|tr/min|rev/min)",
    re.IGNORECASE,
)
_TIMED = re.compile(r"(?i)(t|time)(?: taken)? (?:for|to collect|to fill) ([\d.]+ ?[a-z]+3?)\b(.*)")
_PUMP = re.compile(r"\b(?:pump|bomba|pumpe|pompe) ([12]|[ab](?!\w))\b")
_TRIAL = re.compile(r"\b(?:trial|run|rep|repeat|try|ensayo|ensaio|versuch|essai|messung) (\d+)\b")


@dataclass(frozen=True)
class Header:
    name: str | None = None
    unit: Unit | None = None
    odd_unit: str = ""  # typed where a unit belongs, but unknown or of the wrong kind
    trial: int | None = None
    pump: int | None = None
    number: int | None = None  # a bare number: a trial or a pump, as the rest of the sheet shows
    curve: str = ""  # "series" or "1450 rpm", where columns for several curves stand together
    rank: int = 0
    amount: str = ""  # what was collected, in "Time for 10 L (s)"

    @property
    def is_reading(self) -> bool:
        return self.name is not None and self.name not in LABELS


def plain_words(text: str) -> str:
    """Lower case, no accents or punctuation, Greek spelt out, digits apart from letters."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})", " ", text[:200])
    text = "".join(f" {_GREEK[c]} " if c in _GREEK else c for c in text.casefold())
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", re.sub(r"\b[ld]['’]", "", text)))


def _bag(words: list[str]) -> tuple[str, ...]:
    return tuple(sorted(set(words)))


@cache
def _vocabulary() -> dict[tuple[str, ...], list[tuple[str, int]]]:
    known: dict[tuple[str, ...], list[tuple[str, int]]] = {}
    for name, spellings in SPELLINGS.items():
        for rank, spelling in enumerate(spellings.split(", ")):
            choices = [
                WORDS[word[1:-1]].split(", ") if word[0] == "{" else [word]
                for word in spelling.split()
            ]
            for words in itertools.product(*choices):
                known.setdefault(_bag(list(words)), []).append((name, rank))
    return known


def find_configuration(text: str) -> str | None:
    """The one arrangement of pumps that a text names."""
    words = plain_words(text)
    found = [name for name, form in _CONFIGURATIONS.items() if re.search(rf"\b({form})\b", words)]
    return found[0] if len(found) == 1 else None


def _candidates(words: list[str], loose: bool) -> list[tuple[str, int]]:
    known = _vocabulary()
    joined = [word for word in words if word not in _JOINING]
    bare = [word for word in joined if word not in _FILLER]
    for attempt in (words, joined, bare):
        if _bag(attempt) in known:
            return known[_bag(attempt)]
    if loose:
        # A name beside its symbol or its translation: both halves must be able to mean the same.
        for cut in range(1, len(bare)):
            first, second = _candidates(bare[:cut], False), _candidates(bare[cut:], False)
            if both := [entry for entry in first if entry[0] in dict(second)]:
                return both
        symbol = re.fullmatch(r"(.{4,}?)(?: [a-z]{1,2}){1,2}", " ".join(bare))
        if symbol and bare[-1] not in ("u", "sd", "se"):  # "flow_u" is an uncertainty
            return _candidates(symbol[1].split(), False)
    return []


def _is_pure(name: str) -> bool:
    return name in LABELS or (name not in VAGUE and quantity(name).dimension == "ratio")


def _fits(name: str, found: Unit | None) -> bool:
    if found is None or name in LABELS:
        return name not in ("configuration", "group") or found is None
    return found.dimension in (VAGUE.get(name) or dimensions_of(name))


def _name(text: str, found: Unit | None, loose: bool, signal: bool = False) -> Header | None:
    if re.search(r"[²³^]", text):  # a power of a quantity, worked out for a plot
        return None
    words = plain_words(text)
    header = Header(unit=found)
    if found and found.dimension == "pressure" and re.search(r"\babs(olut\w*|olue)?\b", words):
        header = Header(unit=as_absolute(found))
    if configuration := find_configuration(words):
        header, words = replace(header, curve=configuration), _ANY_CONFIGURATION.sub("", words)
    if pump := _PUMP.search(words):
        header, words = replace(header, pump=1 if pump[1] in "1a" else 2), _PUMP.sub("", words)
    if trial := _TRIAL.search(words):
        header, words = replace(header, trial=int(trial[1][:4])), _TRIAL.sub("", words)
    attempts = [(words.split(), header)]
    if numbered := re.fullmatch(r"(.+) (\d{1,2})", words.strip()):
        attempts.append((numbered[1].split(), replace(header, number=int(numbered[2]))))
    for tokens, candidate in attempts:
        meanings = _candidates(tokens, loose)
        if found is None:  # with no unit, a pure number is the likeliest meaning
            meanings = sorted(meanings, key=lambda meaning: not _is_pure(meaning[0]))
        for name, rank in meanings:
            if (name not in LABELS) if signal else _fits(name, found):
                if name in LABELS and candidate != Header(unit=found):
                    continue
                return replace(candidate, name=name, rank=rank)
    return None


def _unit_splits(text: str) -> Iterator[tuple[str, str, bool]]:
    """Every way to cut a header into a name and a unit, and whether brackets marked the unit."""
    brackets = list(re.finditer(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)", text))
    for match in reversed(brackets):
        yield f"{text[: match.start()]} {text[match.end() :]}", match[1] or match[2] or "", True
    for match in re.finditer(r"\s+(?:in|en|em)\s+|\s*[/,]\s*|[\s_]+", text):
        yield text[: match.start()], text[match.end() :], False


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header:
    """
    >>> header = parse_header("p_suc_kPa")
    >>> header.name, header.unit.label, parse_header("T [°C]").name, parse_header("t [Nm]").name
    ('inlet_pressure', 'kPa', 'temperature', 'torque')
    """
    text = " ".join(re.sub(r" #\d+$", "", text[:200]).split())
    text = re.sub(r"(?i)([(\[][^()\[\]]{2,}?)[ ,]+vac(?:uum)?\.?([)\]])", r"vacuum \1\2", text)
    if timed := _TIMED.fullmatch(text):
        return replace(parse_header(f"{timed[1]} {timed[3]}"), amount=timed[2])
    speed = SPEED.search(text)
    if speed:
        rest = re.sub(r"(?:\b[nN] ?= ?|@)?" + re.escape(speed[0]), "", text)
        inner = parse_header(rest.replace("()", ""))
        return replace(inner, curve=f"{inner.curve} {speed[0]}".strip())
    splits = [(name, find_unit(spelt), spelt, marked) for name, spelt, marked in _unit_splits(text)]
    known = [(name, found) for name, found, _, _ in splits if found]
    alone = find_unit(text.strip("()[]"))
    bracketed = any(found and marked for _, found, _, marked in splits)
    if not bracketed and (header := _name(text, None, False)):
        return replace(header, unit=alone) if alone and alone.label == "hp" else header
    for loose in (False, True):
        for name, found in known:
            if header := _name(name, found, loose):
                return header
    if alone and alone.dimension in ("speed", "flow", "voltage", "current") and len(text) > 2:
        return Header(alone.dimension, alone)  # "RPM", "GPM" or "Amps" can be only one thing
    for name, found in known:
        if found.dimension in SIGNALS and (header := _name(name, found, True, True)):
            return header
    for name, _, spelt, marked in splits:
        header = _name(name, None, True) if marked or re.fullmatch(r"\S+/\S+", spelt) else None
        if header and header.name not in LABELS and len(plain_words(name)) > 0:
            if _is_pure(header.name or "") and (not spelt.strip() or _name(text, None, True)):
                return header
            return replace(header, odd_unit=spelt.strip())
    unplaced = Header(unit=known[0][1] if known else None)
    return unplaced if bracketed else _name(text, None, True) or unplaced
