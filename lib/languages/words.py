"""Find a text's language by the words that it holds, and replace those words."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from .spelling import LANGUAGES, plain

_LONGEST_TEXT = 2000  # characters; no more of a title or a sample is needed
_LONGEST_ENDING = 5  # letters after a stem
_SHORTEST_PART, _MOST_PARTS = 3, 4  # of a compound
_LINKS = ("", "s", "e")  # between a compound's parts
# A subscript in another alphabet starts a word of its own, as in Pвх.
_WORD = re.compile(r"[a-zøæ]+|[^\W\d_a-zøæ]+|\d")
_ABBREVIATED = re.compile(r"[^\W\d_]{3,}(?=\.)")
_BETWEEN_WORDS = str.maketrans(dict.fromkeys("_-./'’ʼ\n\xa0", " "))


class _Entry(NamedTuple):
    language: str
    writing: str
    english: str
    is_stem: bool
    is_sure: bool


class _Found(NamedTuple):
    start: int
    end: int
    english: str
    is_sure: bool


def _entries() -> dict[str, list[_Entry]]:
    entries: dict[str, list[_Entry]] = {}
    for name, language in LANGUAGES.items():
        for english, words in language["words"].items():
            for word in words.split():
                is_sure = "?" not in word and (english != "of" or len(word) > _SHORTEST_PART)
                entry = _Entry(name, language["writing"], english, "*" in word, is_sure)
                entries.setdefault(plain(word.strip("*?")).replace("_", " "), []).append(entry)
    return entries


_ENTRIES = _entries()
_BEGINNINGS = {word[:end] for word in _ENTRIES for end in range(1, len(word) + 1)}
_SINGLE_WORDS = sorted(word for word in _ENTRIES if " " not in word)


def _starting_at(text: str, start: int) -> Iterator[tuple[int, _Entry]]:
    """Every entry that the text spells from here, the longest first, with where it ends."""
    furthest = start
    while furthest < len(text) and text[start : furthest + 1] in _BEGINNINGS:
        furthest += 1
    for end in range(furthest, start, -1):
        yield from ((end, entry) for entry in _ENTRIES.get(text[start:end], ()))


def _words_at(
    text: str, start: int, language: str = "", part: int = 1
) -> Iterator[tuple[str, _Found]]:
    """Each language's readings of what starts here, the best first."""
    for end, entry in _starting_at(text, start):
        if language not in ("", entry.language):
            continue
        found = _Found(start, end, entry.english, entry.is_sure)
        last_word = _WORD.match(text, end - 1)
        word_end = last_word.end() if last_word else end
        if entry.writing == "unspaced" or word_end == end:
            yield entry.language, found
            continue
        if entry.writing == "compounds" and end - start >= _SHORTEST_PART and part < _MOST_PARTS:
            for link in (link for link in _LINKS if text.startswith(link, end)):
                for _, rest in _words_at(text, end + len(link), entry.language, part + 1):
                    if rest.end - rest.start >= _SHORTEST_PART and rest.english != "of":
                        english = f"{entry.english} {rest.english}"
                        is_sure = entry.is_sure or rest.is_sure
                        yield entry.language, _Found(start, rest.end, english, is_sure)
                        break
        if entry.is_stem and word_end - end <= _LONGEST_ENDING:
            yield entry.language, found._replace(end=word_end)


def _abbreviated_at(text: str, start: int) -> Iterator[tuple[str, _Found]]:
    """ "iniz." is any word that starts so, if all of those in a language mean the same."""
    if short := _ABBREVIATED.match(text, start):
        meanings: dict[str, set[str]] = {}
        first, last = (bisect_left(_SINGLE_WORDS, short[0] + end) for end in ("", "\uffff"))
        for word in _SINGLE_WORDS[first:last]:
            for entry in _ENTRIES[word]:
                meanings.setdefault(entry.language, set()).add(entry.english)
        for language, (english, *others) in meanings.items():
            if not others:
                yield language, _Found(start, short.end(), english, False)


def _sure_letters(words: list[_Found]) -> int:
    return sum(word.end - word.start for word in words if word.is_sure)


def _likeliest(text: str) -> list[_Found]:
    """The words of the one language that accounts for most of a text."""
    spaced = text.translate(_BETWEEN_WORDS)
    starts = {word.start() for word in _WORD.finditer(text)}
    by_language: dict[str, list[_Found]] = {}
    for at, letter in enumerate(text):
        if at not in starts and letter.isascii():
            continue
        for language, found in chain(_words_at(spaced, at), _abbreviated_at(text, at)):
            words = by_language.setdefault(language, [])
            may_start = at in starts or LANGUAGES[language]["writing"] == "unspaced"
            if may_start and (not words or words[-1].end <= at):
                words.append(found)
    best = max(
        by_language.values(), key=lambda words: (_sure_letters(words), len(words)), default=[]
    )
    return best if _sure_letters(best) else []


@lru_cache(maxsize=4096)
def in_english(text: str) -> str:
    """In lower case and with no accents. A word that is not known stays.

    >>> in_english("Давление на входе"), in_english("Zuigdruk (kPa)"), in_english("Air valve")
    ('pressure of inlet', 'suction pressure (kpa)', 'air valve')
    """
    text = plain(text[:_LONGEST_TEXT])
    for word in reversed(_likeliest(text)):
        text = f"{text[: word.start]} {word.english} {text[word.end :]}"
    return " ".join(text.split())


def letters_known(text: str) -> int:
    """How much of a text is in known words, which tells its right encoding from a wrong one."""
    words = _likeliest(plain(text[:_LONGEST_TEXT]))
    return _sure_letters([word for word in words if word.end - word.start > 1])
