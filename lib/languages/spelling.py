"""The languages' files, and the one spelling in which a text is set against them."""

import re
import tomllib
import unicodedata
from pathlib import Path

LANGUAGES = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).parent.glob("*.toml"))
}
# Letters that keyboards vary, and that Unicode does not take apart.
_ALIKE = str.maketrans("ıłđیکىة", "ildيكيه", "\u200c\u0640")
_ARABIC_ARTICLE = re.compile(r"\b(?:[بو]?ال|لل)(?=\w\w)")


def plain(text: str) -> str:
    """
    >>> plain("Przepływ"), plain("BASINÇ"), plain("유량")
    ('przeplyw', 'basinc', '유량')
    """
    if text.isascii():
        return text.lower()
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    whole = unicodedata.normalize("NFC", bare)  # Korean's syllables
    return _ARABIC_ARTICLE.sub("", whole.casefold().translate(_ALIKE))
