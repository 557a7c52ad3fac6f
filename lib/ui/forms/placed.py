"""Draw a tab's controls, with the form that each named place stands for."""

from collections.abc import Callable
from functools import partial

from ...views.shared.controls import Controls, Form, FormName
from ..frame.open_lab import OpenLab
from .controls import draw_fold, draw_setting
from .file_drop import attachment_drop
from .points import leave_out, straight_part
from .rig import METHODS, VELOCITY_HEADS, rig_choice
from .system import amount_field, npsh_table, system_settings, system_table, typed_curves

_FORMS: dict[FormName, Callable[..., None]] = {
    "leave_out": leave_out,
    "straight_part": straight_part,
    "uncertainty_method": lambda lab: rig_choice(lab, "uncertainty", "Method", METHODS),
    "velocity_head": lambda lab: rig_choice(lab, "velocity_head", "Velocity head", VELOCITY_HEADS),
    "makers_file": lambda lab: attachment_drop(lab, "maker", "The maker's curve"),
    "system_file": lambda lab: attachment_drop(
        lab, "system", "A file of the system's flow and head"
    ),
    "lift": lambda lab: amount_field(lab, "lift", "Lift", "head"),
    "surface_height": lambda lab: amount_field(
        lab, "surface_height", "Source above the pump", "head"
    ),
    "system_table": system_table,
    "tanks_and_friction": system_settings,
    "typed_curves": typed_curves,
    "npsh_required": npsh_table,
}


def draw_controls(lab: OpenLab, controls: Controls) -> None:
    for control in controls.items:
        if isinstance(control, Controls):
            draw_fold(lab, control.label, partial(draw_controls, lab, control))
        elif isinstance(control, Form):
            _FORMS[control.name](lab, *control.arguments)
        else:
            draw_setting(lab, control)
