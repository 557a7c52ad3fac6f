"""A lab's words in other languages, put into English so that every rule of the reader knows them.

Each file beside this one gives a language's `[words]` and `[units]` under their English. In a word,
`_` joins a phrase, `*` stands for any ending, and `?` marks one that is common elsewhere: it counts
only beside a sure word of its language. `writing` is `spaced`, `compounds` (words run together,
as in Dutch) or `unspaced`.
"""

from .units import unit_in_english
from .words import in_english, letters_known

__all__ = ["in_english", "letters_known", "unit_in_english"]
