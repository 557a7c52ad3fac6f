"""Part a wide block into one for each curve, where their columns stand next to each other."""

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace

from ...quantities import LABELS, base_name, quantity
from ...rig.arrangement import stated_configuration
from .draft import Block, Column, gives_flow, gives_head, is_complete
from .numbers import equal, scatter_alike, share_rows
from .senses import UNSETTLED
from .words import tokens, words_of

Tag = Callable[[Column], str]  # the curve that a column is of; "" for all of them


def split_side_by_side(block: Block, paired: bool) -> list[Block]:
    if not _repeats_a_quantity(block.columns):
        return [block]
    for tag, level in _tags(block, paired):
        groups: dict[str, list[Column]] = {}
        for column in block.columns:
            groups.setdefault(tag(column), []).append(column)
        shared = groups.pop("", [])
        curves = {name: own for name, own in groups.items() if _is_a_curve(own, groups)}
        shared += [column for name, own in groups.items() if name not in curves for column in own]
        if len(curves) > 1 and _are_apart(list(curves.values()), shared, list(curves)):
            parts = [_part(block, name, own, shared, level) for name, own in curves.items()]
            return [piece for part in parts for piece in split_side_by_side(part, paired)]
    return [block]


def _readings(columns: list[Column]) -> list[Column]:
    return [c for c in columns if c.name and c.name not in LABELS and c.filled and c.used]


def _repeats_a_quantity(columns: list[Column]) -> bool:
    names = [column.name for column in _readings(columns)]
    return len(set(names)) < len(names)


def _in_its_header(column: Column) -> str:
    """A speed, a size or an arrangement that a header names."""
    amounts = [
        f"{found.number} {found.unit.label}"
        for found in column.phrase.amounts
        if found.unit
        and found.unit.dimension in ("speed", "frequency", "length")
        and column.dimension != "time"
    ]
    return " ".join([stated_configuration(" ".join(column.parts)) or "", *amounts]).strip()


def _named_in_header(column: Column) -> str:
    """ "Pump A" or "Pipe 2" inside a header."""
    parts = tokens(" ".join(column.parts))
    for word, after in zip(parts, parts[1:], strict=False):
        ideas = {idea for found in words_of(word) for idea in found.ideas}
        if ideas & {"pump", "pipe", "impeller", "group"} and (after.isdigit() or after in "abcd"):
            return f"{word.capitalize()} {after.upper()}"
    return ""


def _tags(block: Block, paired: bool) -> Iterator[tuple[Tag, int | None]]:
    """Ways to sort the columns into curves, each with the header row that it uses up, if one."""
    depth = min(len(column.parts) for column in block.columns)
    for level in range(-depth, -1):
        if not (paired and any(column.phrase.pump for column in block.columns)):
            yield (lambda c, at=level: c.parts[at] if c.spread[at] else ""), level  # type: ignore[misc]
    yield _in_its_header, None
    if not paired:
        yield _named_in_header, None
    yield (lambda column: f"#{column.strip}"), None
    cycles, seen, number = dict[Column, str](), list[Column](), 0
    for column in block.columns:
        again = column.name and any(_same_heading(column, other) for other in seen)
        if again and (is_complete(seen) or number and gives_flow(c.name for c in seen)):
            seen, number = [], number + 1
        seen.append(column)
        cycles[column] = f"#{number}"
    yield cycles.__getitem__, None


def _same_heading(column: Column, other: Column) -> bool:
    """The second of two like tables starts as the first did, or with a flow of its own."""
    new_flow = column.name == other.name == "flow" and column.unit == other.unit and column.used
    return column.header == other.header or (
        new_flow and other.used and not scatter_alike([column, other])
    )


def _is_a_curve(own: list[Column], groups: dict[str, list[Column]]) -> bool:
    names = {column.name for column in _readings(own)}
    others = {c.name for group in groups.values() if group is not own for c in _readings(group)}
    return gives_flow(names & others) or gives_head(names & others)


def _are_apart(curves: list[list[Column]], shared: list[Column], names: list[str]) -> bool:
    """Whether groups are curves, and not trials, the pumps of a pair, or worked columns."""
    first, *others = map(_readings, curves)
    own_flows = all(gives_flow(c.name for c in group) for group in (first, *others))
    if not is_complete([*first, *shared]) or not all(
        own_flows or is_complete([*group, *shared]) for group in others
    ):
        return False
    twins = [(a, b) for group in others for a in first for b in group if a.name == b.name]
    named = any(_in_its_header(column) for column in first)
    if all(share_rows(a, b) for a, b in twins) and not named and not own_flows:
        return False
    if all(b.phrase.trial or "#" not in names[0] and b.phrase.number for _, b in twins):
        numbered_curves = not any(b.phrase.trial for _, b in twins) and (
            named or _named_in_header(first[0])
        )
        if not numbered_curves and all(scatter_alike([a, b]) for a, b in twins):
            return False
    same_columns = all({c.name for c in group} == {c.name for c in first} for group in others)
    flows = [(a, b) for a, b in twins if gives_flow([a.name])]
    worked = all(equal(a, b) for a, b in flows) and (
        not same_columns
        or all(equal(a, b) for a, b in twins)
        and any(a.unit != b.unit for a, b in twins)
    )
    if flows and worked and not named:
        return False
    is_a_pair = (
        not own_flows and all(b.phrase.pump in (1, 2) for _, b in twins) and len(others) == 1
    )
    has_gauges = any(base_name(a.name) != "head" for a, _ in twins)
    anonymous = names[0].startswith("#") and not own_flows
    return not (is_a_pair and has_gauges) and not anonymous


def _part(
    block: Block, name: str, own: list[Column], shared: list[Column], level: int | None
) -> Block:
    if name.startswith("#"):  # a speed or a label in the first group holds for the others too
        held = {column.name for column in own}
        shared = shared + [
            column
            for column in block.columns[: block.columns.index(own[0])]
            if column.name not in held and _holds_for_all(column, block)
        ]
    columns = []
    for column in sorted(dict.fromkeys([*shared, *own]), key=block.columns.index):
        columns.append(part := copy(column))
        if level is not None and column in own:
            part.parts = [
                "" if at == level % len(column.parts) else text
                for at, text in enumerate(column.parts)
            ]
    band = "" if name.startswith("#") else name
    return replace(
        block, columns=columns, band=f"{block.band} {band}".strip(), beside=True, remarks=[]
    )


def _holds_for_all(column: Column, block: Block) -> bool:
    name = column.name
    once = sum(other.name == name for other in block.columns) == 1
    fixed = name in LABELS or (
        name and name not in UNSETTLED and quantity(name).constant and not quantity(name).gives
    )
    return bool(once and fixed)
