"""Plain words for the symbols that a console's encoding lacks."""

import codecs
import re
import unicodedata

ERRORS = "burntcake-words"
"""The name of the error handler, for `str.encode` and for streams."""

_WORDS = {
    "✓": "(checked)", "≡": "is congruent to", "≢": "is not congruent to", "≠": "!=", "≈": "~",
    "≤": "<=", "≥": ">=", "−": "-", "–": "-", "‑": "-", "±": "+/-", "×": "x", "·": "*", "…": "...",
    "→": "->", "↦": "->", "↔": "<->", "∧": "and", "∨": "or", "¬": "not ", "∈": "in", "∉": "not in",
    "∀": "(for all)", "∃": "there is", "∑": "sum", "∏": "product", "⟨": "<", "⟩": ">", "§": "Section ",
    "’": "'", "′": "'", "″": "''", "ℓ": "l",
}  # fmt: skip
# These are symbols only where they stand alone. Beside other such letters they spell someone's name.
_LETTERS = {"Σ": "sum", "δ": "delta", "ε": "epsilon", "π": "pi", "σ": "sigma"}
_RAISED = re.compile("[⁰¹²³⁴-⁹⁻]+")


def _spell(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text, at = error.object, error.start
    if power := _RAISED.match(text, at):
        return "^" + unicodedata.normalize("NFKC", power[0]).replace("−", "-"), power.end()
    character = text[at]
    beside = text[max(at - 1, 0) : at] + text[at + 1 : at + 2]
    if character in _LETTERS and not any(c.isalpha() and not c.isascii() for c in beside):
        return _LETTERS[character], at + 1
    if character not in _WORDS and unicodedata.category(character) in ("Sm", "Sc"):
        return f"({unicodedata.name(character).lower()})", at + 1
    words = _WORDS.get(character, character.encode("unicode_escape").decode())
    if text.endswith(" is ", 0, at):  # "the mean is ≡ 1"
        words = words.removeprefix("is ")
    return " " * (words[0] == "(" and text[at - 1 : at].isalnum()) + words, at + 1


codecs.register_error(ERRORS, _spell)


def spelled(text: str, encoding: str) -> str:
    r"""Text that an encoding can hold. Names are escaped, never transliterated, so that they stay distinct.

    >>> spelled("Σ ≡ 2⁻¹⁰ (mod 3) ✓ Zoë Ła", "cp1252")
    'sum is congruent to 2^-10 (mod 3) (checked) Zoë \\u0141a'
    """
    return text.encode(encoding, ERRORS).decode(encoding)
