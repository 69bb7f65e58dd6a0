"""The lists in words.txt, and the names of days and months in other languages, which are Babel's."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from types import SimpleNamespace

from verifier.cakes.times import MONTH_NAMES, WEEKDAY_NAMES

LANGUAGES = "en de fr es it pt nl ca sv da no fi pl cs sk sl hr hu ro tr id el ru uk bg he ar ja zh ko"
_MARKS = re.compile("[\u0300-\u036f\ufe0e\ufe0f\U0001f3fb-\U0001f3ff]")  # accents, and the looks of emoji


def fold(text: str) -> str:
    """Without case and accents."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFC", _MARKS.sub("", unicodedata.normalize("NFKD", text.casefold())))


def _lists() -> SimpleNamespace:
    with open(os.path.join(os.path.dirname(__file__), "words.txt"), encoding="utf-8") as file:
        sections = fold(file.read()).split("\n\n[")[1:]
    lists: dict[str, set[str]] = {}
    for section in sections:
        name, plural = re.findall(r"(\w+)( \+s)?", section)[0]
        own = lists[name] = set()
        for word in section.partition("\n")[2].split():
            word = word.replace("-", "") or word
            own |= lists[word[1:]] if word[0] == "@" else {word, word + plural[2:]}
    return SimpleNamespace(**lists)


WORDS = _lists()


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
