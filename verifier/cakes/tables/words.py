"""The lists in words.txt, and the names of days and months in other languages, which are Babel's."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from verifier.cakes.times import MONTH_NAMES, WEEKDAY_NAMES

LANGUAGES = "en de fr es it pt nl ca sv da no fi pl cs sk sl hr hu ro tr id el ru uk bg he ar ja zh ko"
_MARKS = dict.fromkeys([*range(0x300, 0x370), 0xFE0E, 0xFE0F, *range(0x1F3FB, 0x1F400)])


def fold(text: str) -> str:
    """Without case, accents, and the variants of emoji."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFC", unicodedata.normalize("NFKD", text.casefold()).translate(_MARKS))


class _Lists:
    """Each list is an attribute, which is made when it is first asked for."""

    def __init__(self) -> None:
        with open(os.path.join(os.path.dirname(__file__), "words.txt"), encoding="utf-8") as file:
            self._sections = file.read().split("\n\n[")

    def __getattr__(self, name: str) -> set[str]:
        for section in (text for text in self._sections if text.startswith((f"{name}]", f"{name} +s]"))):
            own, plural = set[str](), "s" * section.startswith(f"{name} +s]")
            for word in section.partition("\n")[2].split():
                word = fold(word.replace("-", "") or word)
                own |= getattr(self, word[1:]) if word[0] == "@" else {word, word + plural}
            setattr(self, name, own)
            return own
        raise AttributeError(name)


WORDS = _Lists()


@cache
def calendar(language: str) -> Mapping[str, tuple[str, ...]]:
    """Each word in a language's names of days and months, with the English for it.

    >>> calendar("es")["mar"], calendar("pt")["segunda"], calendar("pt")["feira"]
    (('tue', 'mar'), ('mon',), ('',))
    """
    from babel import Locale

    locale, found = Locale(language), defaultdict[str, tuple[str, ...]](tuple)
    for names, english, first in ((locale.days, WEEKDAY_NAMES, 0), (locale.months, MONTH_NAMES, 1)):
        meanings = defaultdict(set)
        for context in ("format", "stand-alone"):
            for width in ("wide", "abbreviated", "short")[: 3 - first]:
                for k, name in names[context][width].items():
                    for word in re.findall(r"[^\W\d_]+", fold(name)):
                        meanings[word].add(english[k - first][:3].lower())
        for word, own in meanings.items():
            found[word] += (min(own) if len(own) == 1 else "",)
    return dict(found)
