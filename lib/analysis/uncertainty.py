"""The released address of `limit` and `stated`, which live in `lib.reduction.uncertainty`."""

from ..reduction.uncertainty import limit, stated

__all__ = ["limit", "stated"]
