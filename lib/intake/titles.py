"""What the lines around a table say: constants, a speed, an arrangement, a pump's name."""

import re
from dataclasses import dataclass, field

from ..numerals import is_number, parse_cell
from ..quantities import FLOW_READINGS, HEAD_READINGS, INPUTS
from ..units import find_unit
from .headers import SPEED, find_configuration, parse_header

_READ_EACH_TIME = {*HEAD_READINGS, "flow", "mass_flow", "torque"}
_NOT_AN_ARRANGEMENT = re.compile(
    r"(?i)single[- ](phase|stage)|serial (n|port)|(test|time|data|measurement) series|"
    r"(?<!in )(?<!e[nm] )\bs[eé]ries? (\d{1,3}|[a-z])\b"
)
_OIL = re.compile(r"(?i)\b(oil|aceite|óleo|öl|huile)\b")
_STATEMENT = re.compile(r"([^=:]*[^\W\d][^=:]*?)\s*(?:[=:]\s*|\s)([-+−]?[.,]?\d.*)")


@dataclass(frozen=True)
class Fact:
    """A value stated once for a whole block of readings."""

    header: str  # a header that a column of it could have
    text: str
    where: str


@dataclass
class Title:
    facts: dict[str, Fact] = field(default_factory=dict)
    name: str = ""  # what is left of the last line once the facts are taken out
    unread: list[str] = field(default_factory=list)  # constants that lack a unit


def read_title(lines: list[tuple[str, list[str]]]) -> Title:
    """Read lines of cells, each with its place; a later line wins."""
    title = Title()
    for where, cells in lines:
        filled = [cell[:200] for cell in cells if cell]
        rest = [left for part in _parts(filled) if (left := _take_facts(part, where, title))]
        if _OIL.search(" ".join(filled)):
            title.facts["liquid"] = Fact("Liquid", "oil", where)
        name = " ".join(rest).strip(" #:,;-–()")
        if re.search(r"[^\W\d]", name) and not filled[0].startswith("#"):
            title.name = name
    return title


def _parts(cells: list[str]) -> list[str]:
    """Join a label to its value and unit in the next cells, and cut a line of several facts."""
    parts: list[str] = []
    for cell in cells:
        last = parts[-1] if parts else ""
        has_value = bool(re.search(r"[=:]\s*[-+−]?[.,]?\d", last))
        if last and is_number(cell) and not has_value:
            parts[-1] = f"{last.rstrip(' :=')} = {cell}"
        elif last and (cell == "=" or (find_unit(cell.strip("()[]")) and last[-1].isdigit())):
            parts[-1] = f"{last} {cell.strip('()[]')}"
        elif last and find_unit(cell.strip("()[]")) and not has_value:
            parts[-1] = f"{last} ({cell.strip('()[]')})"
        else:
            parts += re.split(r";|,\s+|\s[-–|]\s|\s{2,}", cell.lstrip("# "))
    return [part.strip() for part in parts if part.strip()]


def _take_facts(text: str, where: str, title: Title) -> str:
    """Add what a piece of text states to the title, and return the rest."""
    statement = _STATEMENT.fullmatch(text)
    cell = parse_cell(statement[2]) if statement else None
    if statement and cell:
        label = statement[1].strip()
        header = parse_header(f"{label} ({cell.unit.label})" if cell.unit else label)
        name = header.name or ""
        stated = name in INPUTS or name == "any_diameter"
        if stated and name not in _READ_EACH_TIME and not header.curve and not header.odd_unit:
            if header.unit or name in (
                "power_factor",
                "phases",
                "blade_count",
                "motor_efficiency",
                "specific_gravity",
            ):
                if name not in FLOW_READINGS or ":" not in statement[2]:  # not the time of day
                    spelt = f"{label} ({cell.unit.label})" if cell.unit else label
                    title.facts[name] = Fact(spelt, statement[2], where)
                    return ""
            elif re.search("[=:]", text):
                title.unread.append(f"{where}: {text}")
                return ""
    if len(speeds := SPEED.findall(text)) == 1:
        number = re.sub(r"^(\d{1,2})[., ](\d{3})$", r"\1\2", speeds[0][0])
        title.facts["speed"] = Fact("Speed (rpm)", number, where)
        text = re.sub(r"(?i)(\b(at|speed|n)\b|@)?\s*[=:]?\s*" + SPEED.pattern, "", text)
    configuration = find_configuration(text)
    if configuration and not _NOT_AN_ARRANGEMENT.search(text):
        title.facts["configuration"] = Fact("Configuration", configuration, where)
        return ""
    return text.strip()
