"""Made-up sheets in many habits. Each is read with no warning, to a value worked by hand."""

import math

import pytest

from tests.intake.made_up import GAUGES, HEAD
from tests.support import GRAVITY, PSI, WATER, reduce, values, warnings

WEIGHT = WATER * GRAVITY
RPM = math.tau / 60
MERCURY = (13600 - WATER) / WATER  # metres of water for each metre of deflection
PIPE = "Q (L/s),dP (kPa)\n0.2,2\n0.4,7\n"


def velocity_head(flow, inlet, outlet):
    return 8 * flow**2 / math.pi**2 / GRAVITY * (outlet**-4 - inlet**-4)


def darcy(flow, drop, bore, length):
    return drop * math.pi**2 * bore**5 / (8 * WATER * length * flow**2)


def venturi(drop, coefficient=0.97):
    area = math.pi * 0.01**2
    return coefficient * area * math.sqrt(2 * drop / WATER / (1 - 0.5**4))


BORES = HEAD + velocity_head(1e-3, 0.032, 0.02)
# The sheet, a result, and its values from the first point on.
HABITS = {
    "bores in a sentence": (
        f'"The suction pipe is 32 mm and the delivery pipe is 20 mm."\n{GAUGES}',
        "head",
        [BORES],
    ),
    "bores before their names": (f'"32 mm suction, 20 mm discharge"\n{GAUGES}', "head", [BORES]),
    "bores under one lead": (f'"Diameters: inlet 32 mm, outlet 20 mm"\n{GAUGES}', "head", [BORES]),
    "bores with a stroke between": (f"Suction/delivery bore: 32/20 mm\n{GAUGES}", "head", [BORES]),
    "bores by number": (f"D1 = 32 mm; D2 = 20 mm\n{GAUGES}", "head", [BORES]),
    "bores by letter": (f"Ds = 32 mm\nDd = 20 mm\n{GAUGES}", "head", [BORES]),
    "bores under their labels": (
        f"Inlet bore (mm),Outlet bore (mm)\n32,20\n\n{GAUGES}",
        "head",
        [BORES],
    ),
    "bores below the table": (f"{GAUGES}\nInlet ID,32,mm\nOutlet ID,20,mm\n", "head", [BORES]),
    "bores in Chinese": (f"进口管内径32mm，出口管内径20mm\n{GAUGES}", "head", [BORES]),
    "bores in a small table": (
        f",Suction,Delivery\nDiameter (mm),32,20\n\n{GAUGES}",
        "head",
        [BORES],
    ),
    "bores in rows": (
        f"Side,Diameter (mm),Gauge elevation (m)\nSuction,32,0.1\nDelivery,20,0.5\n\n{GAUGES}",
        "head",
        [BORES + 0.4],
    ),
    "gauge above": (
        f"Outlet gauge is 30 cm above the inlet gauge\n{GAUGES}",
        "head",
        [HEAD + 0.3],
    ),
    "gauge below": (
        f"Suction gauge sits 0.3 m below the delivery gauge\n{GAUGES}",
        "head",
        [HEAD + 0.3],
    ),
    "gauge heights": (f"z1 = 0.1 m; z2 = 0.5 m\n{GAUGES}", "head", [HEAD + 0.4]),
    "gauge height by formula": (f"z2 - z1 = 0.4 m\n{GAUGES}", "head", [HEAD + 0.4]),
    "gauge height h0": (f"两测压口垂直距离 h0 = 0.18 m\n{GAUGES}", "head", [HEAD + 0.18]),
    "a nameplate": (
        '"Motor: 1.5 kW, 2900 rpm, 230 V, 6.1 A"\nRated head: 20 m\n'
        "Q (L/s),H (m),Speed (rpm),Motor torque (Nm)\n1,9,1450,2\n2,7,1450,3\n",
        "shaft_power",
        [2 * 1450 * RPM],
    ),
    "units in a note": (
        "All pressures in kPa; flow in L/s\n"
        "Flow,Inlet pressure,Outlet pressure\n1,-10,90\n2,-20,60\n",
        "head",
        [HEAD],
    ),
    "a key to the symbols": (
        "A (L/s),B (kPa),C (kPa)\n1,10,90\n2,20,60\n\nA = flow\nB = suction vacuum\n"
        "C = delivery pressure\n",
        "head",
        [HEAD],
    ),
    "Spanish subscripts": ("Q (l/s);Pe (kPa);Ps (kPa)\n1;-10;90\n2;-20;60\n", "head", [HEAD]),
    "French subscripts": ("Qv (L/s);Pa (kPa);Pr (kPa)\n1;-10;90\n2;-20;60\n", "head", [HEAD]),
    "numbered gauges": ("Q (L/s),H1 (m),H2 (m)\n1,-0.5,20\n2,-1,18\n", "head", [20.5]),
    "Chinese gauges": (
        "序号,流量/(m³/h),真空表读数/MPa,压力表读数/MPa,功率表读数/kW\n1,3.6,0.01,0.09,0.5\n"
        "2,7.2,0.02,0.06,0.6\n",
        "overall_efficiency",
        [0.2],
    ),
    "a logger's names": (
        "t_s,q_lps,p_in_kPa,p_out_kPa,n_rpm,torque_Nm,T_degC\n0,1,-10,90,1450,2,20\n"
        "5,2,-20,60,1450,3,20\n",
        "efficiency",
        [100 / (2 * 1450 * RPM)],
    ),
    "a power of ten": ("Q x 10^3 (m3/s),H (m)\n1.2,9\n2.4,7\n", "flow", [1.2e-3]),
    "a power of ten in the unit": ("Q (10⁻⁴ m³/s),H (m)\n12,9\n24,7\n", "flow", [1.2e-3]),
    "a water meter": (
        "Meter start (L),Meter end (L),Time (s),H (m)\n1200,1230,30,9\n1240,1300,30,7\n",
        "flow",
        [1e-3, 2e-3],
    ),
    "a bucket with its tare": (
        "Empty bucket = 1.2 kg\nBucket + water (kg),Time (s),H (m)\n11.2,10,9\n11.2,5,7\n",
        "flow",
        [1 / WATER],
    ),
    "a fixed time": (
        "Collection time: 20 s\nVolume (L),H (m)\n20,9\n40,7\n",
        "flow",
        [1e-3, 2e-3],
    ),
    "a time in the header": ("Litres in 20 s (L),H (m)\n20,9\n40,7\n", "flow", [1e-3, 2e-3]),
    "closed in place of a time": (
        "V (L),t (s),H (m)\n10,closed,10\n10,10,9\n10,5,7\n",
        "flow",
        [0, 1e-3],
    ),
    "timings under one merged header": (
        "V (L),Time (s),,,H (m)\n10,9.9,10,10.1,9\n10,4.9,5,5.1,7\n",
        "flow",
        [1e-3, 2e-3],
    ),
    "timings with their own amounts": (
        "V1 (L),t1 (s),V2 (L),t2 (s),H (m)\n10,10,20,20,9\n10,5,30,15,7\n",
        "flow",
        [1e-3, 2e-3],
    ),
    "a round tank": (
        "Tank diameter,0.5,m\nΔh (cm),t (s),Head (m)\n10,20,9\n10,10,7\n",
        "flow",
        [math.pi * 0.25**2 * 0.1 / 20],
    ),
    "a tank under its heading": (
        "Collecting tank\nLength,50,cm\nWidth,40,cm\nHeight,80,cm\n\n"
        "Time for 5 cm rise (s),H (m)\n10,9\n5,7\n",
        "flow",
        [1e-3],
    ),
    "a tank's size a cell away": (
        "Size of measuring tank,,0.5 m x 0.4 m\nTime for 5 cm rise (s),H (m)\n10,9\n5,7\n",
        "flow",
        [1e-3],
    ),
    "turns counted": (
        "Energy meter constant,1200,rev/kWh\nNo. of revolutions counted,3\n"
        "Q (L/s),H (m),Energy meter time (s)\n1,9,30\n2,7,25\n",
        "electric_power",
        [300],
    ),
    "a venturi in a sentence": (
        '"Venturi: D = 40 mm, d = 20 mm, Cd = 0.97"\nΔh (mm water),H (m)\n100,9\n400,7\n',
        "flow",
        [venturi(980.665)],
    ),
    "a venturi's mercury": (
        "Venturi inlet dia,40,mm\nThroat dia,20,mm\nCd,0.97\nManometer fluid,Mercury\n"
        "h1 (cm),h2 (cm),Vacuum (kPa),Delivery (kPa)\n25,15,10,90\n30,10,20,60\n",
        "flow",
        [venturi(0.1 * MERCURY * WEIGHT)],
    ),
    "a meter's equation": (
        "Orifice calibration: Q [m3/h] = 0.0742 * dP^0.4958\nOrifice dP (Pa),H (m)\n16200,9\n"
        "8000,12\n",
        "flow",
        [0.0742 * 16200**0.4958 / 3600],
    ),
    "a rotameter's line": (
        "Q (L/min) = 0.6*R + 1.5\nRotameter R (%),H (m)\n50,9\n80,7\n",
        "flow",
        [31.5 / 60_000],
    ),
    "a transducer's slope and zero": (
        "Transducer calibration: 10 psi/V\nTransducer zero: 0.5 V\nQ (L/s),Transducer (V)\n1,2.5\n"
        "2,2.0\n",
        "head",
        [20 * PSI / WEIGHT],
    ),
    "a current loop": (
        "Pressure transmitter: 4-20 mA = 0-4 bar\nQ (L/s),dP (mA)\n1,8\n2,7\n",
        "head",
        [HEAD],
    ),
    "a pulse meter": (
        "Turbine meter: 450 pulses/L\nFlow meter (Hz),H (m)\n450,9\n900,7\n",
        "flow",
        [1e-3],
    ),
    "three phases in a header": (
        "Q (L/s),H (m),U 3~ (V),I (A),cos φ\n1,9,400,1,0.8\n2,7,400,1.2,0.8\n",
        "electric_power",
        [math.sqrt(3) * 320],
    ),
    "three line currents": (
        "Three-phase motor\nQ (L/s),H (m),U (V),I1 (A),I2 (A),I3 (A),PF\n1,9,400,0.98,1,1.02,0.8\n"
        "2,7,400,1.2,1.2,1.2,0.8\n",
        "electric_power",
        [math.sqrt(3) * 320],
    ),
    "a battery pump": (
        "12 V DC pump\nQ (L/min),H (m),Current (A)\n2,3,1.5\n4,2,1.7\n",
        "electric_power",
        [18],
    ),
    "wattmeters with a multiplier": (
        "Wattmeter multiplying factor = 2\nQ (L/s),H (m),W1 (W),W2 (W)\n1,9,200,-20\n2,7,240,30\n",
        "electric_power",
        [360],
    ),
    "a spring balance": (
        "Torque arm = 0.2 m\nQ (L/s),H (m),Speed (rpm),Balance reading (kg)\n1,9,1450,0.5\n"
        "2,7,1450,0.7\n",
        "torque",
        [0.1 * GRAVITY],
    ),
    "a belt's ratio": (
        "Belt ratio = 2\n"
        "Q (L/s),H (m),Motor speed (rpm),Motor torque (Nm)\n1,9,1400,2\n2,7,1400,3\n",
        "speed",
        [700 * RPM],
    ),
    "each pump's gauges": (
        "Pumps in series\nQ (L/s),Pump 1,,Pump 2,\n,In (kPa),Out (kPa),In (kPa),Out (kPa)\n"
        "1,-10,40,38,88\n2,-20,20,18,58\n",
        "head",
        [HEAD],
    ),
    "a gauge between the pumps": (
        "Series test\nQ (L/s),Suction (kPa),Between pumps (kPa),Discharge (kPa)\n1,-10,40,90\n"
        "2,-20,20,60\n",
        "head",
        [HEAD],
    ),
    "one flow for three arrangements": (
        "Q (L/s),H single (m),H series (m),H parallel (m)\n1,9,18,9.7\n2,7,14,9.1\n",
        "head",
        [9, 7, 18, 14, 9.7, 9.1],
    ),
    "speeds in a band": (
        "Q (L/s),1450 rpm,,2900 rpm,\n,H (m),T (Nm),H (m),T (Nm)\n1,5,1,20,4\n2,4,1.2,19,4.4\n",
        "shaft_power",
        [1450 * RPM, 1.2 * 1450 * RPM, 4 * 2900 * RPM],
    ),
    "pairs that each have their own flow": (
        "Q (L/s),H (m),Q (L/s),Efficiency (%)\n0,10,0.5,30\n1,9,1.5,55\n2,7,2.5,50\n",
        "flow",
        [0, 1e-3, 2e-3, 0.5e-3, 1.5e-3, 2.5e-3],
    ),
    "a maker's table beside": (
        "Measured,,,Manufacturer's curve\nQ (L/s),H (m),,Q (m3/h),H (m)\n1,9,,0,11\n2,7,,4,10\n"
        ",,,8,7\n",
        "head",
        [9, 7],
    ),
    "flow and gauges in two tables": (
        "Run,V (L),t (s)\n1,10,10\n2,10,5\n3,10,4\n\nRun,Inlet (kPa),Outlet (kPa)\n1,-10,90\n"
        "2,-20,60\n3,-25,40\n",
        "hydraulic_power",
        [100, 160],
    ),
    "a comment inside the table": (
        "Q (L/s),H (m)\n0,10\n1,9\nre-zeroed the gauge here\n2,7\n3,4\n",
        "head",
        [10, 9, 7, 4],
    ),
    "unrelated columns": (
        "Q (L/s),H (m),Noise (dB),Bearing temp (°C),Vibration (mm/s),Oil level,Operator\n"
        "1,9,61,35,1.2,OK,AB\n2,7,63,37,1.4,OK,AB\n",
        "head",
        [9, 7],
    ),
    "a temperature written once": (
        "Q (L/s),dP (kPa),T (°C)\n1,100,20\n2,80,\n3,50,\n",
        "head",
        [HEAD, 0.8 * HEAD],
    ),
    "labels with colons over the table": (
        "Motor:,5 HP,,Phases:,3\n"
        f"Suction ID (mm):,32,,Discharge ID (mm):,20\nJob:,12,,Bay:,4\n\n{GAUGES}",
        "head",
        [BORES],
    ),
    "a pipe in a sentence": (
        f'"Friction in a copper tube, 15 mm bore, taps 2 m apart"\n{PIPE}',
        "friction_factor",
        [darcy(2e-4, 2e3, 0.015, 2)],
    ),
    "pipes looked up by name": (
        "Pipe,D (mm),L (m)\nA,15,2\nB,20,3\n\nPipe,Q (L/s),dP (kPa)\nA,0.2,2\nA,0.4,7\nB,0.4,3\n"
        "B,0.6,6\n",
        "friction_factor",
        [darcy(2e-4, 2e3, 0.015, 2), darcy(4e-4, 7e3, 0.015, 2), darcy(4e-4, 3e3, 0.02, 3)],
    ),
    "pipes in their titles": (
        f"L = 2 m\nSmall pipe (d = 15 mm)\n{PIPE}\nLarge pipe (d = 16 mm)\n{PIPE}",
        "friction_factor",
        [darcy(2e-4, 2e3, 0.015, 2), darcy(4e-4, 7e3, 0.015, 2), darcy(2e-4, 2e3, 0.016, 2)],
    ),
    "water at low flow and mercury at high": (
        "d = 3 mm; L = 0.5 m\nQ (mL/s),Water manometer (mm),Mercury manometer (mm)\n2,50,\n4,110,\n"
        "15,,90\n",
        "head_loss",
        [0.05, 0.11, 0.09 * MERCURY],
    ),
    "Fanning's factor alone": (
        "Re,Fanning f\n1000,0.016\n20000,0.0065\n",
        "friction_factor",
        [0.064],
    ),
    "an oil's kinematic viscosity": (
        "Oil: SG 0.87; viscosity 46 cSt\nD = 20 mm; L = 2 m\n"
        "Velocity (m/s),dP (kPa)\n1,6.4\n2,12.8\n",
        "reynolds",
        [0.02 / 46e-6],
    ),
    "a gear pump with an open inlet": (
        "Gear pump test. Inlet at atmospheric pressure\nDelivery (bar),Q (L/min)\n1,10\n2,9.8\n",
        "head",
        [HEAD],
    ),
    "a triplex pump": (
        '"Triplex plunger pump, plunger dia 20 mm, stroke 30 mm"\nn (rpm),p (bar),Q (L/min)\n'
        "600,10,16.5\n600,50,16.1\n",
        "theoretical_flow",
        [3 * math.pi * 0.01**2 * 0.03 * 10],
    ),
    "bore by stroke": (
        "Piston pump\nBore x stroke: 40 mm x 50 mm\n"
        "n (rpm),p (bar),Q (L/min)\n60,1,3.6\n60,3,3.5\n",
        "theoretical_flow",
        [math.pi * 0.02**2 * 0.05],
    ),
    "a turbine meter's pulses, in Chinese": (
        "涡轮流量计仪表常数,80,次/升\n\n流量计频率 f (Hz),扬程 (m)\n80,9\n160,7\n",
        "flow",
        [1e-3, 2e-3],
    ),
    "a zero and a temperature after a calibration": (
        '"dP transducer: 50 kPa/V, zero = 1 V. Water at 20 C"\nQ (L/s),dP (V)\n1,3\n2,2.5\n',
        "head",
        [HEAD],
    ),
    "a gauge said to be higher": (
        f"Le mano de refoulement est 25 cm plus haut que celui d'aspiration\n{GAUGES}",
        "head",
        [HEAD + 0.25],
    ),
    "an arm in a header": (
        "N (rpm),Flowrate (kL/h),H (m),Force on 200 mm arm (N)\n1450,4,9,30\n1450,8,7,40\n",
        "shaft_power",
        [6 * 1450 * RPM],
    ),
    "constants in the cells over a header": (
        f"bore 15 mm,tappings 2 m apart\n{PIPE}",
        "friction_factor",
        [darcy(2e-4, 2e3, 0.015, 2)],
    ),
    "an inverter's output": (
        "VFD_Out_Hz,Speed_rpm,Flow_m3h,Head_m\n50,2900,3.6,9\n50,2890,7.2,7\n",
        "flow",
        [1e-3, 2e-3],
    ),
    "a gauge over a vacuum gauge": (
        f"Altura del manómetro sobre el vacuómetro = 0.4 m\nDatum: 21.11.2023\n{GAUGES}",
        "head",
        [HEAD + 0.4],
    ),
    "a manometric pressure at the outlet": (
        "Q (L/s),Entrada (kPa),Pressão manométrica na saída (kPa)\n1,-10,90\n2,-20,60\n",
        "head",
        [HEAD],
    ),
    "two wattmeters beside their sum": (
        "Q (L/s),H (m),Wattmeter W1 (W),Wattmeter W2 (W),W1+W2 (kW)\n1,9,400,100,0.5\n"
        "2,7,450,150,0.6\n",
        "electric_power",
        [500, 600],
    ),
    "aligned units under all but the first column": (
        "No.   Flow    Suction vacuum   Delivery\n      (L/s)   (mm Hg)          (kPa)\n"
        "1     1       0                100\n2     2       40               80\n",
        "head",
        [HEAD],
    ),
    "serial numbers, an exercise and a date": (
        "Ex. No: 7,,Datum: 16. Mai\n\nS/N,Q (L/s),H (m)\n1,1,9\n2,2,7\n",
        "head",
        [9, 7],
    ),
    "a trade size beside the bore": (
        f"Pipe: 3/4 in\nInside diameter: 15 mm\nLength: 2 m\n{PIPE}",
        "friction_factor",
        [darcy(2e-4, 2e3, 0.015, 2)],
    ),
    "two sentences in one cell": (
        f"Discharge gage is 10 in above the suction gage. Both pipes are the same size.\n{GAUGES}",
        "head",
        [HEAD + 0.254],
    ),
    "an orifice in the pipe under test": (
        "Pipe diameter: 40 mm\nLength: 2 m\nOrifice plate in the same pipe\n"
        "Orifice diameter: 20 mm\nCd: 0.62\nOrifice dP (kPa),Pipe loss (kPa)\n9,0.4\n20,0.85\n",
        "flow",
        [venturi(9e3, 0.62)],
    ),
    "a datum correction in each row": (
        "Q (L/s),Inlet head (m),Outlet head (m),Datum correction (m)\n1,-1,9,0.8\n2,-2,6,0.8\n",
        "head",
        [10.8, 8.8],
    ),
    "inches of water in a row of units": (
        "Flow,Pressure rise\nin L/s,in H2O\n1,100\n2,80\n",
        "pressure_rise",
        [2540 * GRAVITY],
    ),
    "numbered gauges, in a unit": (
        "Reihenschaltung\nQ in l/s,p1 in bar,p2 in bar\n1,-0.1,0.9\n2,-0.2,0.6\n",
        "head",
        [HEAD],
    ),
    "a form of labels, values and units": (
        "Liquid,oil,Density,870,kg/m3\nDisplacement,10,mL/rev,Temperature,38,°C\n\n"
        "Q (gal US/min),dP (bar)\n1,1\n0.9,2\n",
        "head",
        [1e5 / 870 / GRAVITY],
    ),
    "a heading that reaches too far": (
        "Volume (L),Time (s),,,\n,Trial 1,Trial 2,RPM,H (m)\n10,10,10.2,1450,9\n10,5,5.1,1450,7\n",
        "speed",
        [1450 * RPM],
    ),
    "a header that pandas wrote": (
        "Q (L/h),Pressure drop,Unnamed: 2,D (mm),L (m)\n,kPa,mmH2O,,\n"
        "500,16,,8,1.7\n50,,38,8,1.7\n",
        "pressure_drop",
        [16e3, 38 * GRAVITY],
    ),
}


@pytest.mark.parametrize("habit", HABITS)
def test_habit(habit):
    sheet, name, wanted = HABITS[habit]
    reduction = reduce(sheet)
    assert not warnings(reduction)
    assert values(reduction, name)[: len(wanted)] == pytest.approx(wanted, rel=1e-5)
