"""Pump Lab once installed: `pumplab.reduce` is the checkout's `lib.reduce`, and so on."""

from .lib import *  # noqa: F403
from .lib import __all__ as __all__
