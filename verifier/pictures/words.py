"""Numbers and users' names as a picture shows them. No text is ever read as markup."""

import unicodedata
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

FONT = "DejaVu Sans"  # comes with Matplotlib, so it is the same on every machine

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOWERED = str.maketrans("-0123456789", "₋₀₁₂₃₄₅₆₇₈₉")


def raised(count: int) -> str:
    return str(count).translate(_RAISED)


def face(k: int) -> str:
    """The paper's name of the main vertex k, or of the facet −k."""
    return "F" + str(k).translate(_LOWERED)


def number(value: int | Fraction, digits: int = 4, *, signed: bool = False) -> str:
    """A number in a few characters: exact where that is short, and otherwise marked with ≈.

    >>> number(Fraction(-11, 3)), number(Fraction(1, 10**400)), number(Fraction(10**30, 7), signed=True)
    ('−11/3', '10⁻⁴⁰⁰', '≈+1.429×10²⁹')
    """
    sign, size = "−" if value < 0 else "+" if signed and value else "", abs(Fraction(value))
    if size.denominator == 1 and size < 10 ** (digits + 3):
        return f"{sign}{size.numerator:,}"
    if size.denominator < 100 and size.numerator < (1000 if size.denominator <= 12 else 100):
        return f"{sign}{size}"
    return _decimal(sign, size, digits)


def decimal(value: Fraction, digits: int = 4) -> str:
    """A number as an axis has it: 0.5, and not 1/2."""
    return (
        number(value, digits) if value.denominator == 1 else _decimal("−" * (value < 0), abs(value), digits)
    )


def _decimal(sign: str, size: Fraction, digits: int) -> str:
    context = Context(prec=digits, Emax=10**9, Emin=-(10**9))
    near = context.normalize(context.divide(Decimal(size.numerator), Decimal(size.denominator)))
    power, lead = near.adjusted(), ("" if Fraction(near) == size else "≈") + sign
    if -4 <= power < digits:
        return f"{lead}{near:,f}"
    factor = f"{context.scaleb(near, -power):f}×"
    return f"{lead}{'' if factor == '1×' else factor}10{raised(power)}"


def equation(name: str, value: Fraction) -> str:
    shown = number(value)
    return f"{name} ≈ {shown[1:]}" if shown.startswith("≈") else f"{name} = {shown}"


@lru_cache(maxsize=4096)
def _family(character: str) -> str | None:
    """The first installed font that can draw a character."""
    upright = (e for e in font_manager.fontManager.ttflist if e.style == "normal" and e.weight == 400)
    # The Last Resort font has a placeholder for everything.
    names = sorted({entry.name for entry in upright if not entry.name.lstrip(".").startswith("Last")})
    for name in (FONT, *names):
        try:
            font = font_manager.get_font(font_manager.findfont(FontProperties(family=[name])))
        except (OSError, RuntimeError):  # removed since Matplotlib listed it, or unreadable
            continue
        if font.get_char_index(ord(character)):
            return name
    return None


def legible(text: str) -> str:
    r"""Text with each control character, and each one that no font has, spelled out.

    >>> legible("$x_{$ <b>\x1b")
    '$x_{$ <b>\\x1b'
    """
    return "".join(
        c if c.isprintable() and _family(c) else c.encode("unicode_escape").decode()
        for c in unicodedata.normalize("NFC", text)
    )


def font(text: str, size: float, bold: bool = False, italic: bool = False) -> FontProperties:
    """The font for legible text. Fonts that fill gaps in the main one seldom have a bold face."""
    others = sorted({_family(c) or FONT for c in text} - {FONT})
    weight = "bold" if bold and not others else "normal"
    style: Literal["oblique", "normal"] = "oblique" if italic else "normal"
    return FontProperties(family=[FONT, *others], style=style, weight=weight, size=size)


@lru_cache(maxsize=4096)
def width(text: str, size: float, bold: bool = False) -> float:
    """The width of a line of legible text, in points."""
    return float(TextToPath().get_text_width_height_descent(text, font(text, size, bold), False)[0])


def wrapped(text: str, room: float, size: float, *, bold: bool = False, most: int = 20) -> list[str]:
    """At most `most` legible lines that fit `room`. Longer text keeps its start and its end."""
    rest, lines = legible(text if len(text) <= 2000 else text[:1000] + text[-1000:]), list[str]()

    def longest(step: int) -> int:
        """How many characters fit, from the start (step 1) or from the end (step −1)."""
        low, high = 1, min(len(rest), 200)
        while low < high:
            middle = (low + high + 1) // 2
            part = rest[:middle] if step > 0 else "…" + rest[-middle:]
            low, high = (middle, high) if width(part, size, bold) <= room else (low, middle - 1)
        return low

    while (fits := longest(1)) < len(rest):
        if len(lines) == most - 1:
            return [*lines, "…" + rest[-longest(-1) :]]
        space = max(rest.rfind(mark, fits // 2, fits + 1) for mark in " \\")  # or before an escape
        lines.append(rest[: space if space > 0 else fits])
        rest = rest[len(lines[-1]) :].lstrip(" ")
    return [*lines, rest]
