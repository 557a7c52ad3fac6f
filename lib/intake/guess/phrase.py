"""A header or a label taken apart: its words, its unit, and any numbers in it."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ...units import Unit, as_absolute, find_unit, unit
from .mentions import Mention, mentions
from .words import SYMBOL, Word, tokens, words_of

_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)")
_BEFORE_A_UNIT = re.compile(
    r"\s+(?:in|en|em)\s+|\s*[/,:]\s*|[\s_]+-?\s*|(?<=[\u4e00-\u9fff])(?=\w)"
)
_FACTOR = re.compile(r"[x×*·]\s?10\s?\^?\(?([-−+]?\d|[⁻]?[¹²³⁴⁵⁶])\)?(?!\d)|\b10\^\(?([-−]?\d)\)?")
_ARITHMETIC = re.compile(r"(?i)(?<![a-z]{2})[a-z][²³]|[a-z)]\^\d|√|(?<![a-z]{2})[a-z]\s?/\s?[ld]\b")
_PHASES = re.compile(r"(?i)\b[13][ -]?(?=ph|φ|~)")
_COUNTED = {"pump": "pump", "motor": "pump", "drive": "pump", "trial": "trial", "run": "trial"}
_COUNTED |= {"reading": "trial"}
_LARGE = ("pressure", "power")  # a power of ten beside these multiplies; beside others it divides


@dataclass(frozen=True)
class Phrase:
    words: tuple[Word, ...]
    unit: Unit | None = None
    marked: bool = False  # brackets, or a cell of its own, said that the unit is one
    odd_unit: str = ""  # stood where a unit belongs, and is none
    number: int | None = None  # a bare number: a trial, a pump or a side, as the sheet will show
    trial: int | None = None
    pump: int | None = None
    amounts: tuple[Mention, ...] = ()  # as in "Time for 10 L" and "Head at 1450 rpm"
    worked: bool = False  # it is written as a formula, as in "v²/2g"

    @cached_property
    def ideas(self) -> frozenset[str]:
        return frozenset(i for word in self.words if word.weight > SYMBOL for i in word.ideas)


def tidy(text: str) -> str:
    wide = "".join(unicodedata.normalize("NFKC", c) if c > "\ufe00" else c for c in text[:200])
    return " ".join(wide.replace("【", "[").replace("】", "]").split())


def _in_brackets(text: str) -> Iterator[tuple[str, Unit | None, str]]:
    """The name, the unit, and what stood in the brackets."""
    for match in reversed(list(_BRACKETS.finditer(text))):
        inside, outside = (
            match[1] or match[2] or "",
            f"{text[: match.start()]} {text[match.end() :]}",
        )
        if found := find_unit(inside) if inside.strip() not in ("1", "") else None:
            yield outside, found, inside
            continue
        cuts = list(re.finditer(r"\s*[,;]\s*|\s+", inside))
        halves = [(inside[: cut.start()], inside[cut.end() :]) for cut in reversed(cuts)]
        halves += [(rest, spelt) for spelt, rest in reversed(halves) if not spelt[-1:].isdigit()]
        shared = ((find_unit(spelt), rest) for spelt, rest in halves if spelt != "1")
        found, rest = next(((unit, rest) for unit, rest in shared if unit), (None, ""))
        if found and not rest.strip().startswith(("/", "per ")):
            yield f"{outside} {rest}", found, inside
        elif not any(word.ideas for word in words_of(inside)) or "/" in inside:
            yield outside, None, inside


def _bare(text: str) -> Iterator[tuple[str, Unit, bool]]:
    """The name, a unit without brackets, and whether its spelling can be nothing else."""
    for cut in _BEFORE_A_UNIT.finditer(text):
        name, spelt = text[: cut.start()], text[cut.end() :]
        found = find_unit(spelt) if name.strip() and not spelt.isdigit() else None
        inside = name.count("(") + name.count("[") > name.count(")") + name.count("]")
        if found and not inside and not re.search(r"\S\s*[(\[].*[)\]]", spelt.replace("/(", "")):
            yield name, found, _is_unmistakable(spelt, found) or "/" in cut[0]
    if "%" in text:
        yield text.replace("%", " "), unit("%"), True
    for word in re.finditer(r"[^\W_]+(?:/\w+)?", text):  # "RPM", "Volts, motor", "L/min total"
        found = find_unit(word[0])
        if found and _is_unmistakable(word[0], found):
            kept = word[0] if found.label == "hp" else ""  # BHP is its own name
            yield f"{text[: word.start()]} {kept} {text[word.end() :]}", found, True


def _is_unmistakable(spelt: str, found: Unit) -> bool:
    """Most short units are symbols too, and some long ones are ordinary words."""
    is_a_word = found.dimension in ("length", "ratio", "time", "angle") and not spelt.endswith("m")
    short = len(spelt) < 3 and spelt not in ("kW", "KW", "hp", "HP", "Hz", "Nm", "mm", "cm", "°C")
    run_together = (
        spelt.isalpha()
        and found.dimension in ("velocity", "torque", "mass flow", "density", "viscosity")
        and spelt != "Nm"
    )
    return not (short or is_a_word or run_together or spelt.casefold() in ("meter", "atm", "dp/l"))


def phrases(text: str) -> list[Phrase]:
    """Every way to cut a header into a name and a unit."""
    text = _PHASES.sub("", tidy(text))
    factor = _FACTOR.search(_BRACKETS.sub(lambda m: "" if find_unit(m[0][1:-1]) else m[0], text))
    text = text.replace(factor[0], " ") if factor else text
    amounts = tuple(found for found in mentions(text) if _is_amount(found, text))
    for found in reversed(amounts):
        counted = " turns " if found.unit and found.unit.dimension == "ratio" else " "
        before = re.sub(r"(\b\w{1,3} ?=|@) ?$", "", text[: found.start])
        text = before + counted + text[found.end :]
    bracketed = list(_in_brackets(text))
    cuts = [_phrase(name, found, True, "" if found else odd) for name, found, odd in bracketed]
    # "Speed (N) rpm" has its symbol in the brackets, and a unit after them.
    certain = any(found and len(spelt) > 1 for _, found, spelt in bracketed)
    bare = [] if certain else list(_bare(text))
    cuts += [_phrase(name, found, plain) for name, found, plain in bare]
    certain = certain or any(plain for _, _, plain in bare)
    if not certain and not any(found and spelt in "sm%-" for _, found, spelt in bracketed):
        cuts.append(_phrase(text, None))
    cuts = [replace(cut, amounts=amounts) for cut in cuts]
    return [_scaled(cut, factor[1] or factor[2]) for cut in cuts] if factor else cuts


def _is_amount(found: Mention, text: str) -> bool:
    """Whether "2 m" in a header is an amount, and not gauge 2 read in metres."""
    if not found.unit or text[found.end - 1] in ")]" or find_unit(text[found.start : found.end]):
        return False
    last = not text[found.end :].strip()
    is_index = found.number in "123456" and (
        last or text[found.start + 1 : found.end].startswith(" in")
    )
    return not is_index and not text[found.start + len(found.number) :].startswith(("/", " /"))


def _scaled(cut: Phrase, power: str) -> Phrase:
    """Q×10³ and Q×10⁻³ both stand over flows that were made a thousand times larger."""
    size = abs(int(unicodedata.normalize("NFKC", power).replace("−", "-")))
    large = cut.unit.dimension in _LARGE if cut.unit else "reynolds" in cut.ideas
    label = cut.unit.label if cut.unit else ""
    return replace(cut, unit=find_unit(f"10^{size if large else -size} {label}"), marked=True)


def _phrase(name: str, unit: Unit | None, marked: bool = False, odd_unit: str = "") -> Phrase:
    name, equals, formula = name.partition("=")
    if equals and not re.search(r"[-−+*/×·^(]|\d", formula):
        name, equals = f"{name} {formula}", ""  # a symbol and its meaning
    name = re.sub(r"(?i)\b([hpz])_?[12a-z]{1,3} ?[-−–] ?\1_?[12a-z]{1,3}\b", r"delta \1", name)
    name = re.sub(r"(?i)/ ?\(?(ρ|rho) ?[*·]?g\)?|/ ?γ", " head", name)
    phrase = Phrase(
        words_of(f"{name} calculated" if equals else name), unit, marked, odd_unit.strip()
    )
    if unit and unit.dimension == "pressure" and "absolute" in phrase.ideas:
        phrase = replace(phrase, unit=as_absolute(unit))
    return replace(_numbered(phrase, tokens(name)), worked=bool(_ARITHMETIC.search(name)))


def _numbered(phrase: Phrase, parts: list[str]) -> Phrase:
    for at, token in enumerate(parts):
        beside = parts[at - 1] if at else "".join(parts[1:2])
        ideas = {i for word in words_of(beside)[-1:] if word.weight > SYMBOL for i in word.ideas}
        counted = next((_COUNTED[idea] for idea in _COUNTED if idea in ideas), "")
        if token in ("a", "b") and counted == "pump" and at:
            token = str(1 + (token == "b"))
        if not token.isdigit() or len(token) > 2:
            continue
        if counted == "pump":
            phrase = replace(phrase, pump=int(token))
        elif counted == "trial" and "reading" not in ideas:
            phrase = replace(phrase, trial=int(token))
        else:
            phrase = replace(phrase, number=int(token))
    return phrase
