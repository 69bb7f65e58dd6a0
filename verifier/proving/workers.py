"""Running a task over the ranges of a long piece of work."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from verifier.progress import Progress, quiet

R = TypeVar("R")


@dataclass(frozen=True)
class Workers:
    """Where long work runs."""

    jobs: int | None = None
    scheduler: str | None = None
    resume: str | os.PathLike[str] | None = None


def run_ranges(
    task: Callable[[int, int], R],
    total: int,
    step: int,
    *,
    name: str,
    workers: Workers,
    progress: Progress = quiet,
) -> Iterator[R]:
    """`task(start, stop)` for ranges that tile range(total), in order."""
    for start in range(0, total, step):
        progress(name, start, total)
        yield task(start, min(start + step, total))
