"""What must be said where the maker's curve is for another diameter."""

from ...analysis.maker import Match
from ...analysis.similarity.affinity import DEEPEST_TRIM
from ...codes import Code
from ...display import Units, amount
from ...findings import Finding


def trim_warnings(matched: list[Match], units: Units) -> list[Finding]:
    found = []
    for match in (match for match in matched if match.size_ratio != 1):
        ours, theirs = (
            amount("impeller_diameter", one.curve.diameter or 0.0, units)
            for one in (match.ours, match.maker)
        )
        far = not DEEPEST_TRIM <= match.size_ratio <= 1 / DEEPEST_TRIM
        what = (
            f"The maker's curve is for an impeller of {theirs}, and yours is {ours}. It was scaled"
            " as a trim, Q ∝ D and H ∝ D², which is"
            f" {'no more than a guess so far apart' if far else 'only approximate'}."
        )
        remedy = f"Use the maker's curve for {ours} if there is one."
        found.append(Finding(Code.SCALED, "warning", "", what, remedy))
    return list(dict.fromkeys(found))
