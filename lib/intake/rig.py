"""The released address of `parse_rig`, which lives in `lib.rig.file`."""

from ..rig.file import Rig, parse_rig

__all__ = ["Rig", "parse_rig"]
