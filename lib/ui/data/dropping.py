"""What becomes of a dropped file: readings, a rig or saved work."""

from collections.abc import Iterable
from dataclasses import replace

from ...codes import Code
from ...examples import CATALOGUE
from ...export.saved_work import is_saved_work, open_work
from ...findings import Finding, Refusal, in_file, quoted
from ...rig.file import Rig, parse_rig
from ...views.catalogue import LABS
from ...work import Work
from ..frame.session import Session


def _is_rig(name: str, data: bytes) -> bool:
    return name.lower().endswith(".toml") or data.lstrip(b"\xef\xbb\xbf \r\n").startswith(
        b"format ="
    )


def take_files(session: Session, lab: str, files: Iterable[tuple[str, bytes]]) -> None:
    """A rig that is dropped together with readings is theirs."""
    ordered = sorted(files, key=lambda file: not _is_rig(*file))
    alone = all(_is_rig(*file) for file in ordered)
    rig = None
    for name, data in ordered:
        try:
            if _is_rig(name, data):
                rig = parse_rig(data)
                _take_rig(session, lab, rig, alone)
            elif is_saved_work(name, data):
                work, settings = open_work(data)
                key = accept(session, lab, work)
                session.settings |= {
                    (other, key): values for other, values in settings.items() if other in LABS
                }
            else:
                take_readings(session, lab, name, data, rig)
        except Refusal as refusal:
            session.messages += [in_file(name, finding) for finding in refusal.findings]
            if _is_rig(name, data):
                return  # readings reduced without their rig would only mislead


def _take_rig(session: Session, lab: str, rig: Rig, alone: bool) -> None:
    kind, key = rig.kind or LABS[lab].kind, session.key(lab)
    session.rigs[kind] = rig
    session.revision += 1
    if not alone:
        return
    if lab in session.refused:
        retry(session, lab, session.refused[lab].changed(rig=rig))
    elif key not in CATALOGUE and kind == LABS[lab].kind:
        session.put(key, session.work(key).changed(rig=rig))
    elif rig.system and lab == "system_curve":
        work = session.work(key)
        session.put(key, work.changed(rig=replace(work.rig, system=rig.system)))
        session.messages.append(
            Finding(
                Code.RIG_IN_USE,
                "note",
                "",
                "The rig's system is in place. The rest of it waits for your readings.",
            )
        )


def take_readings(
    session: Session, lab: str, name: str, data: bytes, rig: Rig | None = None
) -> None:
    """The user's own rig carries over to their next file; an example's never does."""
    kind = LABS[lab].kind
    work = Work(name, data, rig or session.rigs.get(kind, Rig()), kind)
    if (
        work.refusal
        and rig is None
        and work.rig != Rig()
        and not (bare := work.changed(rig=Rig())).refusal
    ):
        what = "your rig does not fit this file, so it was read without it."
        session.messages += [
            Finding(Code.RIG_IN_USE, "warning", quoted(name), what),
            replace(work.refusal[0], level="note"),
        ]
        work = bare
    if work.refusal:
        work.table  # noqa: B018  a file with no table at all is refused outright, as nothing can be mapped
    retry(session, lab, work)


def retry(session: Session, lab: str, work: Work) -> None:
    """Put a file in use if it can be reduced; until then the earlier data stays."""
    if work.refusal:
        session.refused[lab] = work
        session.revision += 1
    else:
        accept(session, lab, work)


def accept(session: Session, lab: str, work: Work) -> str:
    """Shelve a work and open it, in whichever lab is for its kind of test."""
    session.refused.pop(lab, None)
    kind = (
        (work.expected or work.rig.kind or LABS[lab].kind) if work.refusal else work.reduction.kind
    )
    home = (
        lab
        if LABS[lab].kind == kind
        else next(name for name, info in LABS.items() if info.kind == kind)
    )
    if home == "single_pump" and lab == "pipe_friction":
        home = "system_curve"
    shown = session.work(session.key(home)).rig.system
    if home == "system_curve" and not work.rig.system and shown:
        work = work.changed(rig=replace(work.rig, system=replace(shown, pumps=())))
        session.messages.append(
            Finding(
                Code.RIG_IN_USE,
                "note",
                "",
                "Your pump is set against the system that was on screen. Edit it below.",
            )
        )
    key = session.add(work if work.expected == kind else work.changed(expected=kind))
    session.chosen[home] = key
    if LABS[home].page != LABS[lab].page:
        what = f"it is a {kind} test, so it is open on the {LABS[LABS[home].page].title} page."
        session.messages.append(Finding(Code.FILE_MOVED, "warning", quoted(work.name), what))
    if LABS[home].page == "system_curve":
        session.friction = kind == "pipe"
    return key
