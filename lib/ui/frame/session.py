"""Everything that belongs to one visitor. No visitor's data is kept anywhere else."""

from dataclasses import dataclass, field
from typing import Any, cast

import streamlit as st

from ...codes import Code
from ...display import Units
from ...examples import CATALOGUE, example
from ...findings import Finding, quoted
from ...memory import Memory
from ...rig.file import Kind, Rig
from ...views.catalogue import LABS
from ...work import Work

# A whole class shares the host's memory.
MOST_UPLOADS = 8
MOST_REMEMBERED = 24  # tabs, each with its settings: two labs' worth


@dataclass
class Session:
    units: Units = "lab"
    presenting: bool = False
    friction: bool = False  # which half of the System Curve page is open
    shelf: dict[str, Work] = field(default_factory=dict)  # uploads, and examples that were edited
    chosen: dict[str, str] = field(default_factory=dict)  # each lab's key to its work
    refused: dict[str, Work] = field(default_factory=dict)  # each lab's file that awaits an answer
    settings: dict[tuple[str, str], dict[str, str]] = field(default_factory=dict)  # by lab and work
    rigs: dict[Kind, Rig] = field(default_factory=dict)  # the user's own, for their next file
    messages: list[Finding] = field(default_factory=list)  # shown once
    grids: dict[str, Any] = field(default_factory=dict)
    address: tuple[str, dict[str, str]] | None = None  # the lab and query last written
    shared_rig: str = ""
    touched: bool = False  # this run was started by a control, and not by the address
    uploads: int = 0
    drops: int = 0
    revision: int = 0  # goes up when forms and grids must start afresh
    memory: Memory = field(default_factory=lambda: Memory(MOST_REMEMBERED))

    def key(self, lab: str) -> str:
        key = self.chosen.get(lab, "")
        return key if key in self.shelf or key in LABS[lab].examples else LABS[lab].examples[0]

    def work(self, key: str) -> Work:
        return self.shelf.get(key) or example(key)

    def own(self, kind: Kind) -> list[str]:
        """The keys of the user's files of one kind of test."""
        return [
            key
            for key, work in self.shelf.items()
            if key not in CATALOGUE and work.expected == kind
        ]

    def put(self, key: str, work: Work) -> None:
        old, self.shelf[key] = self.shelf.get(key), work
        if old and (old.refusal or work.refusal or old.reduction is not work.reduction):
            self.memory.results.clear()  # views of the old results would keep them alive

    def add(self, work: Work) -> str:
        self.uploads += 1
        self.revision += 1
        key = f"own-{self.uploads}"
        if any(other.name == work.name for other in self.shelf.values()):
            work = work.changed(name=f"{work.name} ({self.uploads})")
        self.put(key, work)
        own = [key for key in self.shelf if key not in CATALOGUE]
        if len(own) > MOST_UPLOADS:
            oldest = next(key for key in own if key not in self.chosen.values())
            what = (
                f"Only {MOST_UPLOADS} files are kept open, so {quoted(self.shelf.pop(oldest).name)}"
                " was closed."
            )
            self.settings = {
                pair: values for pair, values in self.settings.items() if pair[1] != oldest
            }
            self.messages.append(Finding(Code.FILE_MOVED, "note", "", what))
        return key


def current() -> Session:
    if "pumplab" not in st.session_state:
        st.session_state["pumplab"] = Session()
    return cast(Session, st.session_state["pumplab"])
