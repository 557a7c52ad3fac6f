"""One piece of work: a file of readings, its rig, and what the user has changed since."""

from dataclasses import dataclass, field, replace
from typing import Any

from .analysis.record import Reduction
from .analysis.reduction import reduce_readings
from .findings import Finding, Refusal
from .intake.layout import read_table
from .intake.readings import take_readings
from .intake.table import Table
from .rig.file import Kind, Rig


@dataclass(frozen=True, eq=False)
class Work:
    """Never changed in place, so its results can be kept and an example can serve every visitor."""

    name: str
    data: bytes
    rig: Rig = field(default_factory=Rig)
    expected: Kind | None = None  # the kind of test, where neither rig nor columns say
    edited: Table | None = None
    left_out: frozenset[int] = frozenset()
    straight: dict[str, int] = field(default_factory=dict)
    attached: dict[str, "Work"] = field(default_factory=dict)  # "maker" and "system" readings
    credit: str = ""
    simulated: bool = False
    # Not `cached_property`: on Python 3.11 its one lock would queue a class behind a long file.
    _kept: dict[str, Any] = field(default_factory=dict, init=False, repr=False)

    @property
    def table(self) -> Table:
        if self.edited is None and "table" not in self._kept:
            self._kept["table"] = read_table(self.data, self.rig)
        table: Table = self._kept["table"] if self.edited is None else self.edited
        return table

    @property
    def _outcome(self) -> Reduction | list[Finding]:
        if "outcome" not in self._kept:
            self._kept.setdefault("outcome", self._reduce())
        outcome: Reduction | list[Finding] = self._kept["outcome"]
        return outcome

    def _reduce(self) -> Reduction | list[Finding]:
        try:
            readings = take_readings(self.table, self.rig, self.expected)
            return reduce_readings(readings, self.left_out, self.straight)
        except Refusal as refusal:
            return refusal.findings

    @property
    def refusal(self) -> list[Finding]:
        """Why there are no results; empty if there are."""
        return [] if isinstance(self._outcome, Reduction) else self._outcome

    @property
    def reduction(self) -> Reduction:
        """The results; raises a `Refusal` if there are none to be had."""
        if isinstance(self._outcome, Reduction):
            return self._outcome
        raise Refusal.of(self._outcome)

    def changed(self, **changes: Any) -> "Work":
        """A copy with some fields replaced, which reads and reduces again only if it must."""
        work = replace(self, **changes)
        same_file = work.data is self.data and work.edited is self.edited
        same_reading = (work.rig.layout, work.rig.inputs) == (self.rig.layout, self.rig.inputs)
        if same_file and same_reading and "table" in self._kept:
            work._kept["table"] = self.table
        same_results = set(changes) <= {"name", "attached"} or (
            set(changes) == {"rig"} and replace(work.rig, system=self.rig.system) == self.rig
        )
        if same_results and "outcome" in self._kept:
            work._kept["outcome"] = self._outcome
        return work
