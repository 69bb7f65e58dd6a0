"""Tables as text: delimited, in Markdown or with drawn rules, or in aligned columns."""

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, pairwise

from verifier.cakes.tables.cells import Cell
from verifier.cakes.tables.flags import Evidence
from verifier.cakes.tables.grid import Grid, Row, enforce_cells, enforce_rows
from verifier.cakes.tables.numerals import is_numeric
from verifier.cakes.tables.words import WORDS
from verifier.errors import InputError
from verifier.rationals import counted, excerpt

DELIMITERS = "\t;|,"  # a comma comes last, because it also stands inside numbers

_INVISIBLE = str.maketrans("│┃║", "|||", "\ufeff\u200b\u200e\u200f\u2060\x1a")
_RULE = re.compile(r"(?=.*(?:[-=─━═]{2}|\|[ :]*-))[-=+|: \t\u2500-\u257f]+")
_EMPHASIS = re.compile(r"(\*\*|__|\*|_|`)(.+)\1")
_FENCE = re.compile(r"^```\w*(?=\r?$)", re.MULTILINE)
_OPENING = 60  # lines, from which the delimiter is told


def parse_text(text: str, evidence: Evidence) -> Grid:
    """Split text into rows, at the delimiter that it uses."""
    text = _FENCE.sub("", visible(text)) if "```" in text else visible(text)
    lines = max(text.count("\n"), text.count("\r"))
    enforce_cells(lines)
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
        if delimiter not in DELIMITERS:
            raise InputError(f"line 1: {excerpt(delimiter)} cannot separate cells; use commas or tabs")
    else:
        delimiter = _delimiter(text)
    if delimiter == " ":
        enforce_cells(sum(len(text[at : at + 2**20].split()) for at in range(0, len(text), 2**20)))
        return Grid(_aligned(text), delimiter=" ")
    enforce_cells(text.count(delimiter) + lines)
    if delimiter == "|" and any(_is_rule(line) for _, line in _lines(text)):
        return _ruled(text, evidence)
    comments = " ".join(re.findall(r"(?m)^#.*", text[:5000]))
    return Grid(list(_delimited(text, delimiter)), delimiter=delimiter, title=comments)


def visible(text: str) -> str:
    return text.translate(_INVISIBLE)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(io.StringIO(text, newline=None), 1):
        if not line.isspace():
            yield number, line.rstrip("\n")


def _is_rule(line: str) -> bool:
    return len(line) < 10**5 and _RULE.fullmatch(line) is not None


def _is_value(text: str) -> bool:
    return is_numeric(text) or bool(text and Cell(text).answer)


def _is_comment(cells: list[str]) -> bool:
    marked = cells[0].startswith("#") and cells[0] != "#" and not Cell(cells[0]).is_error
    return marked and not any(map(_is_value, cells[1:]))


def _delimiter(text: str) -> str:
    """The first that splits a good share of the opening lines, outside quotation marks; or else a space."""
    opening = [line[: 10**5] for _, line in islice(_lines(text), _OPENING) if not line.startswith("#")]
    if any("|" in line or "+" in line for line in opening if _is_rule(line)):
        return "|"
    bare = [re.sub(r'"[^"]*"', "x", line).strip() for line in opening]
    counts = {mark: sum(mark in line for line in bare) for mark in DELIMITERS}
    # A tab beside a comma is padding.
    counts["\t"] = sum(bool(re.search(r"[^,;\t]\t+[^,;\t]", line)) for line in bare)
    if bare and ";" not in bare[0] and {line.count(",") for line in bare} == {max(2, bare[0].count(","))}:
        counts[";"] = 0  # a form's lists of ticked boxes
    mark = next(mark for mark, count in counts.items() if 2 * count >= max(counts.values()))
    return " " if not counts[mark] or (mark == "," and _commas_are_stray(bare)) else mark


def _commas_are_stray(lines: list[str]) -> bool:
    """Whether commas stand only in a title, or in numbers with spaces between them, as in "Ann 1,5 2,5"."""

    def spaced(line: str) -> bool:
        dividing = re.search(r"[^0-9],|,[^0-9]|/[0-9]+,", line)
        return not dividing and (_ends_in_numbers(line, 2) or _has_a_number_apart(line))

    if len({line.count(",") for line in lines}) == 1 and not spaced(lines[0]):
        return False
    return sum(map(spaced, lines)) > sum("," in line and not spaced(line) for line in lines)


def _ends_in_numbers(line: str, count: int) -> bool:
    tail = line.rsplit(None, count)[1:]
    return len(tail) == count and all(is_numeric(w) and w.count(",") < 2 and w == w.strip(",") for w in tail)


def _has_a_number_apart(line: str) -> bool:
    cells = _at_gaps(line)
    return len(cells) > 1 and any(map(_is_value, cells))


def _delimited(text: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, ""), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for raw in reader:
            if any(cells := [*map(sys.intern, map(str.strip, raw))]) and not _is_comment(cells):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: broken CSV ({error}); check the quotation marks") from None


def _ruled(text: str, evidence: Evidence) -> Grid:
    """A table with bars and rules, as in Markdown. It ends at a blank line, and prose may surround it."""
    blocks: list[list[tuple[int, str]]] = []
    lines = list(_lines(text))
    enforce_rows(len(lines) // 2)  # there may be a rule under each
    for number, line in lines:
        if "|" in line or _is_rule(line):
            if not blocks or blocks[-1][-1][0] < number - 1:
                blocks.append([])
            blocks[-1].append((number, line))
    valued = [b for b in blocks if any(any(row[1:]) and any(map(_is_value, row)) for _, row in _bars(b))]
    blocks = valued or [block for block in blocks if len(_bars(block)) > 1]
    if not blocks:
        raise InputError("the table has no row of values; add one for each agent")
    if blocks[1:]:
        raise InputError(f"line {blocks[1][0][0]}: a second table starts here; keep one in the file")
    rows, rules = _bars(blocks[0]), [number for number, line in blocks[0] if _is_rule(line)]
    if prose := len(lines) - len(blocks[0]):
        evidence.note(f"skipped {counted(prose, 'line')} outside the table")
    # One rule under the first row, and none under the second, sets off a header.
    headed = rows[0][0] + 1 in rules and (len(rows) < 3 or rows[1][0] + 1 not in rules)
    return Grid(rows, delimiter="|", headed=headed)


def _bars(block: list[tuple[int, str]]) -> list[Row]:
    rows = []
    for number, line in block:
        if not _is_rule(line):
            cells = [c.strip().replace("\\|", "|") for c in re.split(r"(?<!\\)\|", line.removeprefix("|"))]
            plain = [found[2] if (found := _EMPHASIS.fullmatch(cell)) else cell for cell in cells]
            rows.append((number, plain))
    return rows


def _at_gaps(line: str) -> list[str]:
    return [cell.strip().strip('"') for cell in re.split(r"[ \t]{2,}|\t", line.strip())]


def _at_spaces(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.findall(r'"[^"]*"|[^ \t]+', line)]


def _after_the_name(line: str, words: int = 0) -> list[str]:
    """A name may have several words, as in "Mary Ann 3 1", or a number, as in "Player 2 3 1"."""
    cells = _at_spaces(line)
    first = words or next((k for k, cell in enumerate(cells) if not cell[:1].isalpha()), len(cells))
    return [" ".join(cells[:first]), *cells[first:]] if first else cells


def _aligned(text: str) -> list[Row]:
    """Columns with spaces between them. Each line is split in the first way that fits the table's width."""
    lines = [(number, line) for number, line in _lines(text) if not _is_rule(line) and line[0] != "#"]
    enforce_rows(len(lines))
    data = [line for _, line in lines if _ends_in_numbers(line, 1) or _has_a_number_apart(line)]
    usual = _usual_way(data, [line for _, line in lines[:_OPENING] if line not in data[:_OPENING]][-1:])
    counts = Counter(len(usual(line)) for line in data[1:] or data)
    width = max(counts, key=lambda count: (counts[count], count), default=0)
    rows: list[Row] = []
    for (number, line), (_, below) in pairwise([*lines, (0, "")]):
        opening, cells = not rows or len(rows[-1][1]) < 2, usual(line)
        if len(cells) == width and not opening:
            rows.append((number, cells))
            continue
        splits, first = [cells, _at_gaps(line), _at_spaces(line)], line.split()[0]
        if opening:  # this may be the header
            splits += (
                [] if _ends_in_numbers(line, 2) else [re.findall(r"[^ \t]+(?: [0-9]+\b)?", line)]
            )  # "part 1"
            if _lacks_corner(line, below):
                splits = [["", *cells] for cells in splits[1:]] + splits
        tabular = _ends_in_numbers(line, 2) or Cell(first).key in WORDS.sure_agent
        unfit = splits[1] if splits[1][1:] or not tabular else _at_spaces(line)
        rows.append((number, next((cells for cells in splits if len(cells) == width), unfit)))
    return rows


def _lacks_corner(line: str, below: str) -> bool:
    """R and pandas print no heading above the names."""
    name = re.match(r"\s*\S+", below)
    return bool(name and line[: name.end()].isspace()) or (line[0] == '"' and not _ends_in_numbers(line, 1))


def _usual_way(data: list[str], header: list[str]) -> Callable[[str], list[str]]:
    """How to split the lines of values. Where wide gaps make a table, a single space is part of a cell."""
    gapped = [cells for cells in map(_at_gaps, data) if cells[1:]]
    inner = {x for cells in gapped for x in cells[1:] if re.search(r"[0-9] [-−+$]?[0-9]+(?![0-9/])", x)}
    if 2 * len(gapped) <= len(data) or len(set(map(len, gapped[1:]))) > 1:
        numbered = len(data) > 1 and all(Cell(line.split()[0]).heads for line in data)
        return partial(_after_the_name, words=2 * numbered)
    if not inner:
        return _at_gaps
    if not all(re.fullmatch(r"-?[0-9]{1,3}( [0-9]{3})+([.,][0-9]+)?", cell) for cell in inner):
        return _after_the_name
    if not header:
        raise InputError(f"{excerpt(min(inner))} may be one number or two; add a header, or use commas")
    headings = len(_at_gaps(header[0])) + _lacks_corner(header[0], data[0])
    return _at_gaps if headings == len(gapped[-1]) else _after_the_name
