"""Cut blocks into curves at their subtitles, and say which titles and constants hold for which."""

import math
from bisect import bisect_left
from collections import defaultdict

import numpy as np

from ...findings import listed
from ...numerals import parse_cell
from ...quantities import LABELS, quantity
from .. import limits
from .constants import value_of
from .draft import FOR_THE_GUESS, Bench, Block, Line, Section, Statement
from .numbers import runs_of
from .words import ideas_of, tokens

_NAMES_A_CURVE = {"pump", "pipe", "group", "impeller"}
_OF_ONE_CURVE = ("speed", "motor_speed", "configuration", "impeller_diameter")
_SAME_WATER = 3.0  # K between a temperature at the start and one at the end


def cut_at_subtitles(block: Block, bench: Bench) -> list[Section]:
    """A line inside a table starts a curve if it states or names one, or if the readings start over."""
    starts = {0}
    own = {column.index for column in block.columns}
    stated = {(s.row, s.column) for s in bench.statements if s.used and s.sheet == block.sheet}
    inside = [
        (item.row, item.column, getattr(item, "text", ""))
        for item in (*bench.lines, *bench.statements)
        if item.sheet == block.sheet and not block.turned and item.column in own
    ]
    has_first = any(
        block.header_rows and block.header_rows[-1] < row < block.rows[0] for row, _, _ in inside
    )
    for row, column, text in inside:
        at = bisect_left(block.rows, row)
        if 0 < at < len(block.rows) and block.rows[at] != row:
            names_one = len(text.split()) <= 4 and (has_first or ideas_of(text) & _NAMES_A_CURVE)
            if (row, column) in stated or names_one or starts_over(block, at):
                starts.add(at)
    limits.check_tables(len(starts))
    cuts = sorted(starts)
    return [Section(block, block.rows[a:b]) for a, b in zip(cuts, [*cuts[1:], None], strict=True)]


def starts_over(block: Block, at: int) -> bool:
    """Whether a reading that ran one way for some rows jumps back most of that way."""
    for column in block.readings:
        cells = [parse_cell(text) for text in column.cells[max(at - 3, 0) : at + 1]]
        numbers = np.array([cell.number for cell in cells if cell])
        if len(numbers) == len(cells) > 2:
            *steps, jump = np.diff(numbers)
            one_way = all(step > 0 for step in steps) or all(step < 0 for step in steps)
            if one_way and jump * steps[0] < 0 and abs(jump) > 0.8 * abs(sum(steps)):
                return True
    return False


def owner(
    sections: list[Section], sheet: int, row: int, column: int, filled: set[int]
) -> Section | None:
    """The section that a loose cell stands over, beside or, failing those, under.

    `filled` holds the sheet's rows that are not blank.
    """
    own = [section for section in sections if section.block.sheet == sheet]
    beside = [s for s in own if s.bounds[0] <= row <= s.bounds[1]]
    below = [s for s in own if s.bounds[0] > row]
    above = [s for s in own if s.bounds[1] < row]
    if below:
        top = min(s.bounds[0] for s in below)
        below = [s for s in below if s.bounds[0] <= top + 1]
    if above:
        bottom = max(s.bounds[1] for s in above)
        above = [s for s in above if s.bounds[1] >= min(bottom, max(o.bounds[0] for o in above))]
    is_footer = (
        above
        and below
        and all(r in filled for r in range(bottom, row))
        and not all(r in filled for r in range(row, top))
        and below[0].rows[0] == below[0].block.rows[0]
    )
    over = [s for s in below if s.bounds[2] <= column <= s.bounds[3]]
    under_way = [s for s in beside if s.bounds[2] <= column <= s.bounds[3]]
    near = (
        under_way
        or (over if beside and over and top - row <= 2 else beside)
        or (above if is_footer else below or above)
    )
    left = [section for section in near if section.bounds[2] <= column]
    return max(left, key=lambda s: s.bounds[2]) if left else next(iter(near), None)


def give_titles(sections: list[Section], lines: list[Line], filled: list[set[int]]) -> None:
    for line in lines:
        if line.row >= 0 and (
            section := owner(sections, line.sheet, line.row, line.column, filled[line.sheet])
        ):
            if line.row < section.bounds[0] + (
                section.rows[0] == section.block.rows[0] and not section.block.turned
            ) * (section.rows[0] - section.bounds[0]):
                section.titles.append(line)


def cut_at_labels(sections: list[Section], bench: Bench) -> list[Section]:
    """Where constants are stated for each pipe or pump, and a column says which a row is of."""
    values = defaultdict(set)
    for statement in bench.statements:
        if statement.used and statement.name != "configuration":
            values[statement.name].add(statement.text)
    subjects = [s for s in bench.statements if s.used and len(values[s.name]) > 1]
    cut: list[Section] = []
    for section in sections:
        block = section.block
        whole = len(section.rows) == len(block.rows)
        labels = (runs_of(c.cells) for c in block.named("group", "point") if whole and subjects)
        runs = next(
            (
                r
                for r in labels
                if 1 < len(r) <= limits.TABLES
                and r[0][0] == 0
                and all(any(_is_about(s, text) for s in subjects) for _, text in r[:20])
            ),
            [],
        )
        ends = [at for at, _ in runs[1:]] + [len(block.rows)]
        cut += [
            Section(block, block.rows[a:b], section.titles, text)
            for (a, text), b in zip(runs, ends, strict=False)
        ] or [section]
    return cut


def _is_about(statement: Statement, name: str) -> bool:
    wanted = {word for word in tokens(name) if not ideas_of(word) & {"pipe", "pump"}}
    return bool(wanted) and wanted <= set(
        tokens(
            statement.subject.replace(statement.text, " ")
            if statement.text not in name
            else statement.subject
        )
    )


def give_constants(sections: list[Section], bench: Bench, filled: list[set[int]]) -> None:
    by_name: dict[str, list[tuple[Statement, Section | None]]] = defaultdict(list)
    for found in bench.statements:
        if found.used and found.name not in FOR_THE_GUESS:
            mine = [section for section in sections if section.block is found.block]
            near = (
                None
                if found.row < 0
                else owner(sections, found.sheet, found.row, found.column, filled[found.sheet])
            )
            by_name[found.name] += [(found, section) for section in mine or [near]]
    for name, stated in by_name.items():
        for section in sections:
            if section.block.role != "aside":
                _choose(name, stated, section)
    read = [section for section in sections if section.block.role == "readings"]
    stated_speeds = (s.constants["speed"] for s in read if "speed" in s.constants)
    speeds = dict.fromkeys(f"{s.text} {s.unit.label}" for s in stated_speeds if s.unit)
    for section in read if speeds and not bench.rig.input("speed").value else ():
        if "speed" not in section.constants and not section.block.named("speed"):
            section.question = f"what is this table's speed? Others are at {listed(speeds)}."


def _choose(name: str, stated: list[tuple[Statement, Section | None]], section: Section) -> None:
    block = section.block
    general = [
        (found, near)
        for found, near in stated
        if (
            not found.block
            or found.block is block
            or found.block.sheet == block.sheet
            and name not in _OF_ONE_CURVE
        )
        and not (
            near and near.block.role == "maker" and block.role != "maker" and name in _OF_ONE_CURVE
        )
    ]
    names = [section.label, section.name, block.band, *(line.text for line in section.titles[-1:])]
    differ = len({found.text for found, _ in general}) > 1
    about = [
        f
        for f, _ in general
        if differ and name != "configuration" and any(_is_about(f, text) for text in names if text)
    ]
    own = [
        found
        for found, near in general
        if near is section or section.label and near and near.block is block
    ]
    on_sheet = [(found, near) for found, near in general if found.sheet == block.sheet]
    elsewhere = [
        (found, near)
        for found, near in general
        if found.row >= 0 and not (near and name == "configuration")
    ]
    choice = [found for found in about if found in own] or about or own
    if not choice and (pool := on_sheet or elsewhere):
        choice = _inherited(name, pool, section)
    if choice:
        section.constants[name] = _best(choice, section)


def _inherited(
    name: str, pool: list[tuple[Statement, Section | None]], section: Section
) -> list[Statement]:
    top, _, left, _ = section.bounds
    block = section.block
    if len({near for _, near in pool}) == 1 or len({found.text for found, _ in pool}) == 1:
        near = pool[0][1]
        starts_later = (
            near
            and near.block.sheet == block.sheet
            and (near.bounds[0], near.bounds[2]) > (top, left)
        )
        is_its_title = (
            starts_later and near and pool[0][0].row <= near.bounds[0] and name in _OF_ONE_CURVE
        )
        is_a_neighbours = (
            name == "configuration"
            and near
            and (section.titles or block.beside)
            and near.block is not block
            and pool[0][0].row >= near.bounds[0] - 1
            and pool[0][0].text != "single"
        )
        return [] if is_its_title or is_a_neighbours else [found for found, _ in pool]
    earlier = [
        (f, near)
        for f, near in pool
        if f.sheet != block.sheet and not near or f.sheet == block.sheet and f.row <= top
    ]
    same_block = [found for found, near in earlier if near and near.block is block]
    if name in _OF_ONE_CURVE and not same_block:
        return [found for found, near in earlier if not near][-1:]
    return [found for found, _ in earlier][-1:] or [pool[0][0]]


def _best(choice: list[Statement], section: Section) -> Statement:
    """The plainest statement, and of equals the nearest above."""

    def weight(found: Statement) -> tuple[bool, bool, bool, float]:
        nominal = found.says("rated", "target") or "rated" in ideas_of(found.subject)
        named = 0.0 if found.name in _OF_ONE_CURVE else round(found.sense.named)
        return (
            bool(found.block),
            not nominal,
            not found.in_passing or found.name in _OF_ONE_CURVE,
            named,
        )

    top = max(map(weight, choice))
    equals = [found for found in choice if weight(found) == top]
    best = max(
        equals,
        key=lambda found: (
            found.row <= section.bounds[1],
            found.row if found.row <= section.bounds[1] else 0,
        ),
    )
    values = [value_of(found) for found in equals]
    if best.name in LABELS or all(math.isclose(v, values[0], rel_tol=0.006) for v in values):
        return best if best.name in LABELS else next(f for f in equals if f.row == best.row)
    if best.name == "temperature" and max(values) - min(values) <= _SAME_WATER and best.unit:
        best.text = f"{best.unit.from_si(sum(values) / len(values)):.4g}"
        best.reason = "it is the mean of the temperatures stated"
        for other in equals:
            other.text, other.unit = best.text, best.unit
    elif best.name not in _OF_ONE_CURVE or sum(found.row == best.row for found in equals) > 1:
        if not section.block.named(best.name):
            said = listed(dict.fromkeys(found.text for found in equals))
            best.ask(
                f"the sheet gives the {quantity(best.name).words} as {said}; {best.text} was used.",
                "Remove or rename the ones that are wrong.",
                [best.name],
                keep=True,
            )
    return best


def name_sections(sections: list[Section], lines: list[Line]) -> None:
    """What tells the curves apart, where their constants do not."""
    several_sheets = len({section.block.sheet for section in sections}) > 1
    sheets = {line.sheet: line.rest for line in lines if line.row < 0}
    names = []
    for section in sections:
        block = section.block
        titles = [
            line.rest
            for line in section.titles
            if any(c.isalpha() for c in line.rest) and not line.text.startswith("#")
        ]
        subtitled = (
            section.titles
            and block.header_rows
            and not block.turned
            and section.titles[-1].row > block.header_rows[-1]
        )
        alone_on_sheet = sum(other.block.sheet == block.sheet for other in sections) == 1
        if block.band:
            names.append(block.band_rest)
        elif several_sheets and alone_on_sheet:
            names.append(sheets.get(block.sheet, ""))
        elif subtitled:
            names.append(section.titles[-1].rest)
        else:
            names.append(titles[-1] if titles and len(sections) > 1 and not section.label else "")
    for section, name in zip(sections, names, strict=True):
        section.name = name[:80]


def keep_telling_names(sections: list[Section]) -> None:
    names = [section.name for section in sections]
    curves = [sorted((n, found.text) for n, found in s.constants.items()) for s in sections]
    distinct = len(set(map(str, curves))) == len(curves)
    if all(names) and (len(set(names)) > 1 or len(sections) == 1):
        return
    numbered = not distinct and (any(names[1:]) or sections[0].block.beside)
    for number, section in enumerate(sections, 1):
        section.name = (section.name or f"Block {number}") if numbered else ""
