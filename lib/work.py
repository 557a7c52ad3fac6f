"""One piece of work: a file of readings, its rig, and what the user has changed since."""

from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from .findings import Finding, Refusal
from .intake.apply import apply_plan
from .intake.cells import open_document
from .intake.guess import guess_plan, interpret
from .intake.plan import Plan
from .intake.readings import take_readings
from .intake.table import Table
from .memory import hand_on, remembered
from .pipeline import reduce_readings
from .reduction.record import Reduction
from .rig.file import Kind, Rig

Outcome = TypeVar("Outcome")
_LIQUID = ("density", "temperature", "gravity")


@dataclass(frozen=True, eq=False)
class Work:
    """Never changed in place, so its results can be kept and an example can serve every visitor."""

    name: str
    data: bytes
    rig: Rig = field(default_factory=Rig)
    expected: Kind | None = None  # the kind of test, where neither rig nor sheet says
    edited: Table | None = None
    left_out: frozenset[int] = frozenset()
    straight: dict[str, int] = field(default_factory=dict)
    attached: dict[str, "Work"] = field(default_factory=dict)  # "maker" and "system" readings
    credit: str = ""
    simulated: bool = False
    fixed_plan: Plan | None = None  # one that was saved or answered, in place of a guess

    @remembered
    def _read(self) -> tuple[Plan, Table | list[Finding]]:
        """The file's cells are dropped again, as a long log's would fill the server."""
        document = open_document(self.data)
        plan = self.fixed_plan or guess_plan(document, self.rig, self.expected)
        try:
            return plan, apply_plan(document, plan)
        except Refusal as refusal:
            return plan, refusal.findings

    @property
    def plan(self) -> Plan:
        """How the file is read."""
        return self._read()[0]

    @property
    def table(self) -> Table:
        return _unless_refused(self._read()[1] if self.edited is None else self._edited_table())

    @remembered
    def _edited_table(self) -> Table:
        assert self.edited is not None
        return (
            self.edited if self.edited.meanings else interpret(self.edited, self.rig, self.expected)
        )

    @property
    def maker(self) -> "Work | None":
        """The maker's curves: a file laid over this one, or else a table beside the readings."""
        return self.attached.get("maker") or self._makers_tables()

    @remembered
    def _makers_tables(self) -> "Work | None":
        if not self.data or self.refusal or all(t.role != "maker" for t in self.plan.tables):
            return None
        table = apply_plan(open_document(self.data), self.plan, "maker")
        maker = Work(f"{self.name}, the maker's table", b"", self.liquid_only(), edited=table)
        return None if maker.refusal else maker

    def liquid_only(self) -> Rig:
        """The rig for someone else's readings, which our instruments have no part in."""
        inputs = {name: entry for name, entry in self.rig.inputs.items() if name in _LIQUID}
        liquid = {name: entry for name, entry in inputs.items() if entry.value}
        return Rig(uncertainty=self.rig.uncertainty, inputs=liquid)

    @remembered
    def _outcome(self) -> Reduction | list[Finding]:
        try:
            readings = take_readings(self.table, self.rig)
            return reduce_readings(readings, self.left_out, self.straight)
        except Refusal as refusal:
            return refusal.findings

    @property
    def refusal(self) -> list[Finding]:
        """Why there are no results; empty if there are."""
        outcome = self._outcome()
        return outcome if isinstance(outcome, list) else []

    @property
    def reduction(self) -> Reduction:
        """The results; raises a `Refusal` if there are none to be had."""
        return _unless_refused(self._outcome())

    def changed(self, **changes: Any) -> "Work":
        """A copy with some fields replaced, which reads and reduces again only if it must."""
        work = replace(self, **changes)
        same_file = work.data is self.data and work.fixed_plan is self.fixed_plan
        same_kind = work.expected == self.expected or work.expected == self._kind_read()
        if not same_kind or _hints(work.rig) != _hints(self.rig):
            if same_file and self._is_open_to(work.rig):
                return self._read_afresh(work, keep_marks="left_out" not in changes)
        elif same_file:
            hand_on(self, work, Work._read)
            if work.edited is self.edited:
                hand_on(self, work, Work._edited_table)
        same_results = set(changes) <= {"name", "attached"} or (
            set(changes) == {"rig"} and replace(work.rig, system=self.rig.system) == self.rig
        )
        if same_results:
            hand_on(self, work, Work._outcome, Work._makers_tables)
        return work

    def _kind_read(self) -> str:
        try:
            return self.table.kind
        except Refusal:
            return ""

    def _is_open_to(self, rig: Rig) -> bool:
        """What was saved or edited stays as it was read, until the rig maps something."""
        if self.fixed_plan is None and self.edited is None:
            return True
        asked = self.refusal or any(finding.needs_mapping for finding in self.reduction.findings)
        return bool(asked) or _mapping(rig) != _mapping(self.rig)

    def _read_afresh(self, work: "Work", keep_marks: bool) -> "Work":
        """A point that was left out stays so, wherever the new plan puts its row."""
        if work.edited is not None:
            return replace(work, edited=interpret(work.edited, work.rig, work.expected))
        work = replace(work, fixed_plan=None)
        if not (keep_marks and self.left_out):
            return work
        try:
            before, after = self.table.addresses(), work.table.addresses()
        except Refusal:
            return replace(work, left_out=frozenset())
        marked = {before[row] for row in self.left_out if row < len(before)}
        rows = frozenset(row for row, address in enumerate(after) if address in marked)
        moved = replace(work, left_out=rows)
        hand_on(work, moved, Work._read)
        return moved


def _unless_refused(outcome: Outcome | list[Finding]) -> Outcome:
    if isinstance(outcome, list):
        raise Refusal.of(outcome)
    return outcome


def _mapping(rig: Rig) -> object:
    columns = {name: (e.column, e.unit, e.calibration) for name, e in rig.inputs.items()}
    return rig.kind, rig.layout, {name: said for name, said in columns.items() if any(said)}


def _hints(rig: Rig) -> object:
    """All that a guess takes from the rig."""
    stated = {name for name, entry in rig.inputs.items() if entry.value}
    return _mapping(rig), stated, rig.input("configuration").value, rig.input("phases").value
