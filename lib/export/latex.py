"""Tables and working as LaTeX, for a report."""

import re
import unicodedata
from collections.abc import Iterable

from ..reduction.working import Passage
from ..views.shared.view import TextTable

_GREEK = dict(
    zip(
        "ηρμµφΦΨβΩΔεθ",
        "eta rho mu mu varphi Phi Psi beta Omega Delta varepsilon theta".split(),
        strict=True,
    )
)
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_{}"}
    | {letter: f"$\\{name}$" for letter, name in _GREEK.items()}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "[": "{[}",
        "]": "{]}",
    }
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "*": "{*}", "\n": " "}
    | {
        "±": r"$\pm$",
        "−": "$-$",
        "×": r"$\times$",
        "·": r"$\cdot$",
        "°": r"$^\circ$",
        "∞": r"$\infty$",
    }
    | {"√": r"$\surd$", "∝": r"$\propto$", "ṁ": r"$\dot m$", "½": "$1/2$", "¾": "$3/4$"}
)


def escape(text: str) -> str:
    """
    >>> print(escape("5 ± 1 % of m³ & $x"))
    5 $\\pm$ 1 \\% of m$^{3}$ \\& \\$x
    """
    text = text.translate(_ESCAPES)
    for marks, script in (("[⁻⁰¹²³⁴-⁹ᶜ]+", "^"), ("[₀-₉ₐ-ₜᵣᵥ]+", "_")):
        for run in sorted(set(re.findall(marks, text)), key=len, reverse=True):
            plain = unicodedata.normalize("NFKC", run).replace("−", "-")
            text = text.replace(run, f"${script}{{{plain}}}$")
    return text.replace("$$", "${}$")


def table_latex(table: TextTable, credit: str = "") -> str:
    caption = " ".join(filter(None, [f"{table.title}.", table.caveat, credit]))

    def line(cells: Iterable[str]) -> str:
        return "    " + " & ".join(map(escape, cells)) + r" \\"

    return "\n".join(
        [
            r"% Needs \usepackage{booktabs}",
            r"\begin{table}",
            r"  \centering",
            rf"  \caption{{{escape(caption)}}}",
            rf"  \begin{{tabular}}{{l{'r' * (len(table.header) - 1)}}}",
            r"    \toprule",
            line(table.header),
            r"    \midrule",
            *map(line, table.rows),
            r"    \bottomrule",
            r"  \end{tabular}",
            "\\end{table}\n",
        ]
    )


def working_latex(passages: Iterable[Passage]) -> str:
    parts = [r"% Needs \usepackage{amsmath}"]
    for passage in passages:
        equations = " \\\\\n".join(f"  & {equation}" for equation in passage.equations)
        parts.append(f"\\paragraph{{{escape(passage.title)}}} {escape(passage.remark)}")
        parts.append(f"\\begin{{align*}}\n{equations}\n\\end{{align*}}")
    return "\n".join(parts) + "\n"
