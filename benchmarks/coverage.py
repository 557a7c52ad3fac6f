"""How often limits cover the truth and verdicts are right, over seeded simulated labs."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import cycle, islice, product
from multiprocessing import Pool

from . import error_bars
from .benches import SCATTERS, SHAPES, Bench
from .statements import BEYOND, FOUND, INSIDE, WRONG, faulty_bench, sound_bench

LABS = 540  # of each pump, with a rig and without: ten of each kind below
_KINDS = list(product((5, 8, 15), (0.005, 0.01, 0.02), SCATTERS, (0.0, 0.25)))
Tally = dict[tuple[str, str], dict[str, list[bool]]]


def benches(labs: int, faulty: bool) -> list[Bench]:
    kinds = [kind for kind in _KINDS if not faulty or kind[:2] == (8, 0.01)]
    every = product(SHAPES, (False, True), islice(cycle(kinds), labs))
    return [Bench(seed, shape, rig, *kind) for seed, (shape, rig, kind) in enumerate(every)]


def _groups(bench: Bench) -> tuple[str, ...]:
    return (
        "all",
        f"{bench.shape}, {'rig' if bench.with_rig else 'no rig'}",
        f"{bench.points} points",
        f"{100 * bench.scatter:g} % scatter",
        f"scatter {bench.way}",
    )


def _outcomes(task: tuple[Bench, bool]) -> list[tuple[tuple[str, str], bool]]:
    bench, faulty = task
    return list(faulty_bench(bench) if faulty else sound_bench(bench))


def tally(labs: int = LABS) -> Tally:
    tasks = [(bench, faulty) for faulty in (False, True) for bench in benches(labs, faulty)]
    found: Tally = defaultdict(lambda: defaultdict(list))
    with Pool() as pool:
        for (bench, _), outcomes in zip(tasks, pool.imap(_outcomes, tasks, 20), strict=True):
            for (statement, happened), group in product(outcomes, _groups(bench)):
                found[statement][group].append(happened)
    return found


def tables(found: Tally) -> Iterator[str]:
    for title in (INSIDE, BEYOND, WRONG, FOUND):
        rows = [f"| {title} | All, % | Lowest group | Highest group |", "|---" * 4 + "|"]
        for (kind, name), groups in found.items():
            shares = {group: 100 * sum(seen) / len(seen) for group, seen in groups.items()}
            ends = (pick(shares, key=shares.__getitem__) for pick in (min, max))
            cells = " | ".join(f"{shares[group]:.1f} ({group})" for group in ends)
            rows += [f"| {name} | {shares['all']:.1f} | {cells} |"] if kind == title else []
        yield "\n".join(rows)


def run() -> Iterator[str]:
    yield from error_bars.run()
    yield from tables(tally())
