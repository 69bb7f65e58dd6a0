"""What `divide` and `envy` are given: a cake in any form, and cuts in its terms."""

import os
import warnings
from collections.abc import Collection, Mapping
from dataclasses import replace
from fractions import Fraction

from verifier.api.division import Division
from verifier.cakes.cake import Cake
from verifier.cakes.lengths import amount
from verifier.cakes.objects import Reading, is_frame, is_list, to_fraction
from verifier.cakes.reading import read_cake, read_object
from verifier.cakes.tables.flags import NO_FLAGS, Flags
from verifier.errors import InputError
from verifier.files import located


def has_values(source: object) -> bool:
    """Whether a cake holds no callables."""
    if _is_whole(source):
        return True
    entries = source.values() if isinstance(source, Mapping) else source
    return not isinstance(entries, Collection) or not is_list(entries) or not any(map(callable, entries))


def _is_whole(source: object) -> bool:
    """Whether a cake comes in one piece, rather than agent by agent."""
    return isinstance(source, str | os.PathLike | Cake | Reading) or is_frame(source)


def read(source: object, interval: object, flags: Flags) -> Reading:
    """Read a cake, and warn of each doubt. Whoever passes a `Reading` has seen its doubts already."""
    if interval is not None and _is_whole(source):
        raise InputError("interval is only for SymPy densities and for callables; leave it out")
    if isinstance(source, Cake | Reading):
        if flags != NO_FLAGS:
            raise InputError("this cake has been read already; leave out the arguments about its layout")
        return source if isinstance(source, Reading) else Reading.of(source)
    if isinstance(source, str | os.PathLike):
        reading = read_cake(source, flags)
    else:
        reading = read_object(source, interval, flags)
    for doubt in reading.doubts:
        warnings.warn(doubt, stacklevel=3)
    return reading


def position(reading: Reading, cut: object) -> Fraction:
    """A plain number is a position already. Other text is in the table's terms."""
    with located("cuts"):
        try:
            return to_fraction(cut)
        except InputError:
            if not isinstance(cut, str) or reading.scale.plain or amount(cut) is not None:
                raise
        return reading.scale.position(cut)


def as_read(division: Division, reading: Reading) -> Division:
    """A division that can speak in its table's terms."""
    better = division.better and as_read(division.better, reading)
    return replace(
        division, scale=reading.scale, doubts=reading.doubts, declined=reading.declined, better=better
    )
