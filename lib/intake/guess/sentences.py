"""Values stated in running text, such as "Water at 20 °C; tank 0.5 m x 0.4 m, power factor 0.85"."""

import re
from collections.abc import Iterator
from dataclasses import replace

from ...numerals import parse_cell
from ...quantities import LABELS, quantity
from ...rig.arrangement import stated_configuration
from .draft import Line, Place, Statement
from .headings import adopt
from .mentions import Mention, mentions
from .phrase import tidy
from .senses import UNSETTLED, Sense, senses
from .signals import read_signal
from .words import ideas_of

__all__ = ["Place", "context_of", "read_sentence", "weighed"]

_CLAUSES = re.compile(
    r"[;|，；。、\n]|,\s+(?![^()]*\))|,(?=[^\W\d])|(?<!\b\w)(?<!\b\w\w)(?<!\b\w\w\w)(?<!\btemp)(?<!\bdiam)\.\s+(?=[A-Z])|(?<=\d [a-zA-Z])\.\s+|(?<=\d [a-zA-Z]{2})\.\s+|\s[-–—/]\s(?!\d)|\s{2,}(?![\s=:\d])"
)
_AND = re.compile(r" (?:and|with|y|con|com|und|mit|et|avec) ")
_BY = re.compile(r"\s*[x×X*]\s*|\s+by\s+")
# What a heading can lend to the lines under it: the thing that they are all about.
_THINGS = frozenset(
    "tank restriction notch manometer utube mercury motor pipe impeller piston energy blade "
    "pulley diameter rated maker uncertainty results".split()
)
_IMPLAUSIBLE = -1.6  # a value far outside what the glossary expects of the quantity


def context_of(text: str) -> frozenset[str]:
    return ideas_of(text) & _THINGS


def weighed(options: tuple[Sense, ...], number: str) -> tuple[Sense, ...]:
    """The senses of a label, with those that its value does not suit put back."""
    values = [cell.number for marks in ("", ".,") if (cell := parse_cell(number, marks))]

    def scored(sense: Sense) -> Sense:
        if not sense.name or sense.name in LABELS or sense.name in UNSETTLED:
            return sense
        found = quantity(sense.name)
        unit = sense.unit if sense.unit and sense.unit.dimension == found.dimension else None
        if not found.range or not (unit or found.shown == "ratio" and not sense.unit):
            return sense
        sizes = [abs(unit.to_si(value) if unit else value) for value in values]
        suits = any(found.range[0] <= size <= found.range[1] for size in sizes)
        return sense if suits else replace(sense, score=max(sense.score + _IMPLAUSIBLE, 0.01))

    return tuple(sorted(map(scored, options), key=lambda sense: -round(sense.score, 6)))


def _clauses(text: str) -> Iterator[str]:
    for clause in _CLAUSES.split(text):
        start = 0
        for joint in _AND.finditer(clause):
            if any(m.unit for m in mentions(clause[start : joint.start()])) and re.search(
                r"\d", clause[joint.end() :]
            ):
                yield clause[start : joint.start()]
                start = joint.end()
        yield clause[start:]


def read_sentence(text: str, place: Place) -> tuple[list[Statement], list[Line]]:
    text = text[:600].lstrip("#% ")
    if not text:
        return [], []
    statements = read_signal(tidy(text), place)
    if statements:
        return statements, [Line(place.sheet, place.row, place.column, text, "")]
    lead = text.partition(":")[0] if ":" in text else ""
    context, rest = context_of(f"{place.heading} {lead}"), []
    for clause in map(tidy, _clauses(text)):
        found = list(_read_clause(clause, place, context, text))
        statements += found
        context = (
            context | context_of(clause) - {"diameter"} if not found or len(found) == 1 else context
        )
        rest.append(_without_statements(clause, found))
    left = " ".join(filter(None, rest)).strip(" #:,;-–()")
    return statements, [Line(place.sheet, place.row, place.column, text, left)]


def _without_statements(clause: str, found: list[Statement]) -> str:
    """What of a clause can still name a curve."""
    stated = [statement for statement in found if statement.used]
    if stated_configuration(clause) or any(
        s.name != "speed" and re.search("[=:]", clause) for s in stated
    ):
        return ""
    for mention in reversed(mentions(clause)):
        if mention.unit and mention.unit.dimension == "speed":
            before = re.sub(r"(?i)(\b(at|speed|n)\b|@)?\s*[=:]?\s*$", "", clause[: mention.start])
            clause = before + clause[mention.end :]
    return clause.strip()


def _read_clause(
    clause: str, place: Place, context: frozenset[str], whole: str
) -> Iterator[Statement]:
    found = [m for m in mentions(clause) if m.unit or _stands_as_a_value(clause, m)]
    skip = -1
    for at, mention in enumerate(found):
        if at <= skip:
            continue
        sides = _sides(clause, found, at)
        skip = at + len(sides) - 1
        before = clause[found[at - 1].end if at else 0 : mention.start].strip(" ,)")
        after = clause[found[skip].end : found[skip + 1].start if skip + 1 < len(found) else None]
        unit = next((side.unit for side in sides if side.unit), None)

        def statement(label: str, side: Mention, options: tuple[Sense, ...]) -> Statement:
            made = Statement(
                senses=options,
                sheet=place.sheet,
                row=place.row,
                column=place.column,
                label=label.strip(" :=(") or whole,
                text=side.number,
                subject=f"{place.heading} {whole.partition(':')[0] if ':' in whole else ''} {clause}",
            )
            adopt(made, options[0])
            return made

        if len(sides) > 1:
            if "tank" in context | ideas_of(clause) and unit and unit.dimension == "length":
                for side, word in zip(sides, ("length", "width"), strict=False):
                    yield statement(before, side, senses(f"tank {word}", side.unit or unit))
            elif unit:
                yield statement(clause, mention, senses("", unit))
            continue
        is_label = before.endswith(("=", ":")) or re.search(r"[=:]\s*\D{0,8}$", before)
        last = (
            before.rpartition(":")[2]
            if not before.endswith(":")
            else before[:-1].rpartition(":")[2]
        )
        claimed_by_next = skip + 1 < len(found) and re.search(r"[=:]\s*$", after)
        labels = [before, last]
        if after.strip() and not claimed_by_next:
            labels += [f"{before} {after}", f"{last} {after}"] + [after] * (not is_label)
        if at:
            labels.append(
                f"{clause[: found[0].start]} {before}"
            ) if not is_label and not before.strip() else None
        read = {
            label: weighed(
                senses(label.strip(" :=").replace("=", " "), unit, context), mention.number
            )
            for label in labels
        }
        label = max(read, key=lambda key: round(read[key][0].score, 6))
        made = statement(label, mention, read[label])
        made.unit = made.unit or unit
        made.in_passing = not is_label and (made.sense.named < 1 or not unit)
        if made.used and not made.sense.named and context & {"rated", "maker"}:
            made.sense = replace(made.sense, phrase=replace(made.phrase, words=made.phrase.words))
        if unit or made.name and (is_label or made.sense.named >= 1):
            yield made


def _stands_as_a_value(clause: str, mention: Mention) -> bool:
    """A number with no unit is a value after "=" or with decimals, and else a name, as in "Pump 2"."""
    before, after = clause[: mention.start].rstrip(), clause[mention.end :]
    in_a_date = re.match(r"[-/:.]\d", after) or re.search(r"\d[-/:]$", before)
    counted = ideas_of(" ".join(after.split()[:1])) & {"cylinder", "blade", "piston", "turns"}
    is_a_side = _BY.match(after) and re.match(r"\d", after[_BY.match(after).end() :])  # type: ignore[union-attr]
    valued = before.endswith(("=", ":")) or not mention.number.isdigit() or counted or is_a_side
    return bool(valued and not in_a_date)


def _sides(clause: str, found: list[Mention], at: int) -> list[Mention]:
    """The numbers of "50 cm x 40 cm x 60 cm"; mostly just one."""
    sides = [found[at]]
    for following in found[at + 1 :]:
        if not _BY.fullmatch(clause[sides[-1].end : following.start]):
            break
        sides.append(following)
    return sides
