"""Constants that a sheet states in words alone: three phase, double acting, mercury, in series."""

import re

from ...rig.arrangement import stated_configuration, without_accents
from ...units import find_unit
from .draft import Line, Statement
from .words import ideas_of

MERCURY = "13.6"  # its specific gravity, as laboratories take it
# A pattern, the quantity that it states, and the value.
_WORDED = (
    (r"(three|\b3)[ -]?(phase|ph\b|φ|~)|tri[ -]?(fas|phas)|drehstrom|dreiphas|三相", "phases", "3"),
    (r"(single|\b1|one)[ -]?(phase|ph\b|φ|~)|mono[ -]?(fas|phas)|einphas|单相", "phases", "1"),
    (
        r"double[ -]act|do(ble|uble) ef+e|dupl[oa] (efeito|acao)|doppelt ?wirk|双作用|双动",
        "acting_sides",
        "2",
    ),
    (r"single[ -]act|simples? (ef+e|acao)|einfach ?wirk|单作用|单动", "acting_sides", "1"),
    (
        r"triplex|three[ -](cylinder|plunger|piston|throw)|tres (pist|cilind|embol)|trois pistons|drei ?(zyl|kolb|plung)|三缸|三柱塞",
        "cylinders",
        "3",
    ),
    (
        r"duplex|(two|twin)[ -](cylinder|plunger|piston)|dos (pist|cilind)|dois (pist|cilind)|zwei ?(zyl|kolb)|双缸",
        "cylinders",
        "2",
    ),
    (
        r"\bd\.?c\b|direct current|corr?i?ente continua|courant continu|gleichstrom|直流",
        "direct_supply",
        "1",
    ),
)
_OPEN_INLET = re.compile(
    r"(inlet|suction|intake|entrada|succ?[ia]\w+|aspira\w+|saug\w*|吸入|进口|入口)\D{0,45}"
    r"(atmosph|atmosf|negligible|neglected|zero|despreci|desprez|neglige|vernachl|drucklos|umgebung|常压|大气|忽略)"
)
_NOT_THE_INLET = re.compile(r"below|under|vacuum|bajo|abaixo|unter|dessous|velocity|height")


def worded_facts(line: Line) -> list[Statement]:
    text, ideas = without_accents(line.text).casefold(), ideas_of(line.text)
    found = [(name, value, "-") for pattern, name, value in _WORDED if re.search(pattern, text)]
    # "mm Hg" is a unit, and names no liquid.
    liquid = "mercury" in ideas and re.search(
        r"mercur|quecksilber|汞|水银|(?<!m )(?<!in )(?<!of )\bhg\b", text
    )
    if (
        liquid
        and not ideas & {"atmosphere", "temperature"}
        and (ideas & {"manometer", "utube", "liquid", "limb", "restriction"} or len(text) < 12)
    ):
        found.append(("manometer_specific_gravity", MERCURY, "-"))
    if _OPEN_INLET.search(text) and not _NOT_THE_INLET.search(text):
        found.append(("inlet_pressure", "0", "kPa"))
    if configuration := stated_configuration(line.text):
        found.append(("configuration", configuration, ""))
    statements = []
    for name, value, unit in found:
        statement = Statement(
            sheet=line.sheet,
            row=line.row,
            column=line.column,
            label=line.text,
            text=value,
            subject=line.text,
            in_passing=True,
        )
        statement.unit = find_unit(unit) if unit else None
        statement.read_as(name, "the sheet says so in words")
        statements.append(statement)
    return statements
