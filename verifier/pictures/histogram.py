"""The induced labelings, counted by their degree."""

import math
from collections.abc import Mapping
from fractions import Fraction

from verifier.pictures import words
from verifier.pictures.sheet import FAINT, GREY, INK, WHITE, Paint, Sheet, box

HEIGHT = 120.0

_PAINTS = {False: Paint("#8a8f98"), True: Paint(WHITE, INK, "////")}


def draw_histogram(sheet: Sheet, histogram: Mapping[Fraction, int], n: int) -> None:
    """Degrees are integers (Lemma 4.10). The multiples of n, which the paper's proof avoids, are hatched."""
    total, most = sum(histogram.values()), max(histogram.values())
    degrees = range(math.floor(min(histogram)) - 1, math.ceil(max(histogram)) + 2)
    step = min(56, (sheet.width - 90) / len(degrees))
    left = (sheet.width - step * len(degrees)) / 2 + 14
    right = left + step * len(degrees)
    sheet.y -= 6
    noun = "induced labeling" if total == 1 else "induced labelings"
    sheet.paragraph(f"{words.number(total)} {noun}, by degree", 9)
    counts = {degree: words.number(count, 3) for degree, count in histogram.items()}
    longest = max(words.width(text, 7) for text in counts.values())
    upright = longest <= step - 2
    base = sheet.y - HEIGHT - (16 if upright or step < 8 else longest + 8)

    tallest = 100 * most / total
    tick = next(tick for tick in (0.1, 0.2, 0.5, 1, 2, 5, 10, 25) if tallest <= 5 * tick)
    for i in range(int(tallest / tick) + 1):
        y = base + HEIGHT * i * tick / tallest
        sheet.lines([[(left, y), (right, y)]], FAINT, 0.3)
        sheet.text(left - 4, y, f"{i * tick:g}%", 7, GREY, align="right")

    for degree, count in histogram.items():
        x = left + step * (float(degree - degrees[0]) + 0.5)
        y, multiple = base + max(0.6, HEIGHT * (count / most)), degree % n == 0
        sheet.polygons([box(x - 0.38 * step, base, x + 0.38 * step, y)], _PAINTS[multiple], INK)
        sheet.explain(f"bdeg {'≡' if multiple else '≢'} 0 (mod {n})", _PAINTS[multiple])
        if upright:
            sheet.text(x, y + 6, counts[degree], 7)
        elif step >= 8:
            sheet.text(x, y + 3, counts[degree], 7, align="left", angle=90)
    sheet.lines([[(left, base), (right, base)]], INK, 0.7)
    every = math.ceil((max(words.width(words.number(d), 8) for d in (degrees[0], degrees[-1])) + 5) / step)
    for i, value in enumerate(degrees):
        if value % every == 0:
            sheet.text(left + step * (i + 0.5), base - 9, words.number(value))
    sheet.text((left + right) / 2, base - 22, "bdeg", 9)
    sheet.y = base - 30
