"""Loss coefficients of common fittings, and the roughness of common pipe materials."""

from collections.abc import Callable

from fluids import fittings as crane

# K on the fitting's own bore, which is the argument, in metres.
FITTINGS: dict[str, Callable[[float], float]] = {
    "elbow 90": lambda bore: 30 * crane.ft_Crane(bore),
    "elbow 45": lambda bore: 16 * crane.ft_Crane(bore),
    "long bend 90": lambda bore: crane.bend_rounded_Crane(bore, 90, bend_diameters=3),
    "tee, run": lambda bore: 20 * crane.ft_Crane(bore),
    "tee, branch": lambda bore: 60 * crane.ft_Crane(bore),
    "sharp entrance": lambda bore: crane.entrance_sharp(method="Crane"),
    "exit": lambda bore: crane.exit_normal(),
    "gate valve": lambda bore: crane.K_gate_valve_Crane(bore, bore, 0),
    "globe valve": lambda bore: crane.K_globe_valve_Crane(bore, bore),
    "ball valve": lambda bore: crane.K_ball_valve_Crane(bore, bore, 0),
    "swing check valve": lambda bore: crane.K_swing_check_valve_Crane(bore),
    "foot valve": lambda bore: crane.K_foot_valve_Crane(bore),
}

# Roughness in metres when new, from Moody's chart.
MATERIALS: dict[str, float] = {
    "smooth": 0.0,
    "PVC": 1.5e-6,
    "copper": 1.5e-6,
    "steel": 4.5e-5,
    "galvanised steel": 1.5e-4,
    "cast iron": 2.6e-4,
}
