"""Tables and working as LaTeX that fits an A4 page."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..display import Stated
from ..reduction.working import Passage
from ..views.shared.view import TextTable
from .latex_text import escape

# In points, at \footnotesize in a 10 pt article.
_LINE = 345  # that class's text on A4, which is narrower than most
_GAP = 8  # between two columns
_NARROW, _USUAL, _WIDE = 3.0, 4.5, 7.0  # a character
_COMFORT = 85  # text that is wrapped narrower than this is hard to read
_LONGEST_WORD = 16  # characters, after which a word may be broken


@dataclass(frozen=True)
class _Column:
    index: int
    least: float
    most: float  # with no cell wrapped
    numeric: bool


def _width(text: str) -> float:
    return sum(
        _NARROW
        if c in " .,:;'()il"
        else _USUAL
        if c.isdigit() or ("a" <= c <= "z" and c not in "mw")
        else _WIDE
        for c in text
    )


def _pieces(text: str) -> list[str]:
    return re.findall(rf"\S{{1,{_LONGEST_WORD}}}\s*", text)


def _column(table: TextTable, index: int) -> _Column:
    cells = {row[index] for row in table.rows}
    numbers = [cell for cell in cells if isinstance(cell, Stated)]
    words = [piece.strip() for cell in (table.header[index], *cells) for piece in _pieces(cell)]
    most = max(map(_width, cells), default=0.0)
    least = max(min(most, _COMFORT), *map(_width, ["", *words, *numbers]))
    return _Column(index, least, max(least, most, _width(table.header[index]) / 2), bool(numbers))


def _needed(columns: Sequence[_Column]) -> float:
    return sum(column.least + _GAP for column in columns) - _GAP


def _blocks(table: TextTable) -> Iterator[list[_Column]]:
    """A table that is too wide goes on below itself, with the columns that name its rows."""
    columns = [_column(table, index) for index in range(len(table.header))]
    first_will_do = len({row[0] for row in table.rows}) == len(table.rows)
    names = columns[: 1 if first_will_do else 2]
    block = list(names)
    for column in columns[len(names) :]:
        if len(block) > len(names) and _needed([*block, column]) > _LINE:
            yield block
            block = list(names)
        block.append(column)
    yield block


def _layout(block: list[_Column]) -> str:
    """Spare room goes to the columns that would wrap, as a share of whatever the line is."""
    spare, wanted = _LINE - _needed(block), sum(column.most - column.least for column in block)
    share = min(max(spare, 0.0) / wanted, 1.0) if wanted else 0.0
    squeeze = min(1.0, 1 + spare / sum(column.least for column in block))
    layout = ""
    for column in block:
        width = squeeze * (column.least + share * (column.most - column.least))
        ragged = r"\raggedleft" if column.numeric else r"\raggedright"
        thousandths = int(1000 * width / _LINE)  # rounded down, so that the sum still fits
        layout += rf">{{{ragged}\arraybackslash}}p{{{thousandths / 1000}\linewidth}}"
    return layout


def _breakable(text: str) -> str:
    pieces = [escape(piece) for piece in _pieces(text)]
    return "".join(p if p.endswith(" ") else p + r"\allowbreak{}" for p in pieces[:-1]) + "".join(
        pieces[-1:]
    )


def table_latex(table: TextTable, credit: str = "") -> str:
    caption = _breakable(" ".join(filter(None, [f"{table.title}.", table.caveat, credit])))
    lines = [
        r"% Needs \usepackage{array,booktabs,longtable}",
        rf"{{\footnotesize\setlength{{\tabcolsep}}{{{_GAP / 2:g}pt}}",
        r"\setlength{\LTcapwidth}{\linewidth}",
    ]
    for number, block in enumerate(_blocks(table)):
        header, *rows = (
            "  " + " & ".join(_breakable(row[column.index]) for column in block) + r" \\"
            for row in (table.header, *table.rows)
        )
        head = [r"  \toprule", header, r"  \midrule"]
        continued = r"  \caption[]{continued.} \\"
        lines += [
            *([r"\addtocounter{table}{-1}"] if number else []),
            rf"\begin{{longtable}}{{@{{}}{_layout(block)}@{{}}}}",
            continued if number else rf"  \caption{{{caption}}} \\",
            *(*head, r"  \endfirsthead", continued, *head, r"  \endhead"),
            *(*rows, r"  \bottomrule", r"\end{longtable}"),
        ]
    return "\n".join([*lines, "}\n"])


def working_latex(passages: Iterable[Passage]) -> str:
    """Inline mathematics, since only that breaks at its signs to fit the line."""
    parts = [r"% Needs \usepackage{amsmath}"]
    for passage in passages:
        title = rf"  \textbf{{{escape(passage.title)}}} {_breakable(passage.remark)}"
        lines = [title, *(rf"  $\displaystyle {equation}$" for equation in passage.equations)]
        parts += [r"\begin{flushleft}\small", " \\\\[6pt]\n".join(lines), r"\end{flushleft}"]
    return "\n".join(parts) + "\n"
