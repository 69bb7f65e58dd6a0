"""What `triangulate` and `degree` do."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from types import MappingProxyType
from typing import Any, Literal

from verifier.api.certificate import Certificate, certify
from verifier.checker import MAX_WORK, Unchecked
from verifier.errors import InputError, LimitError
from verifier.files import PathLike, located
from verifier.formats.instances import instance_document, load, read_instance
from verifier.geometry.friends import friends
from verifier.geometry.ownership import find_ownership
from verifier.geometry.triangulation import Triangulation
from verifier.labeling.consistency import random_agents, random_labeling, why_inconsistent
from verifier.labeling.degrees import boundary_degree, fully_labeled_simplices, interior_degree, mean_degree
from verifier.labeling.instance import Instance
from verifier.labeling.tabulate import count_degrees, degree_grid
from verifier.limits import enforce
from verifier.progress import Progress, quiet
from verifier.rationals import exact, excerpt, readable
from verifier.workers.ranges import Workers, run_ranges


def triangulate(
    n: int | None,
    spec: PathLike,
    *,
    labels: Literal["reduced", "consistent", "agents"] | None = None,
    seed: int = 0,
    snap: bool = False,
) -> Instance:
    """The triangulation that `spec` names, with seeded labels if they are asked for.

    "agents" attaches n agents' labelings, a friendly and diverse ownership, and their combined labeling.
    `snap` is passed to `read_instance`.

    >>> triangulate(3, "barycentric:2", labels="reduced", seed=1)
    <Instance: <Triangulation: n = 3, 36 simplices, 25 vertices> with labels>
    """
    if labels not in (None, "reduced", "consistent", "agents"):
        raise InputError(f"unknown labels {excerpt(labels)}; use reduced, consistent or agents")
    instance = load(spec, n, snap=snap)
    T = instance.triangulation
    if labels != "agents":
        return instance if labels is None else random_labeling(T, seed, reduced=labels == "reduced")
    ownership = find_ownership(T)
    if ownership.owners is None:
        raise InputError(
            f"no ownership is friendly and diverse: {ownership.obstacle}; use kuhn-barycentric:D"
        )
    return replace(random_agents(T, seed), owners=ownership.owners).combined()


@dataclass(frozen=True)
class Description:
    """The facts about a triangulation. Each `why_…` is None, or says where the property fails."""

    n: int
    simplices: int
    vertices: int
    boundary_faces: int
    mesh: Fraction
    vertex_friendly: bool
    friendly: bool
    why_unfriendly: str | None
    owners: tuple[int, ...] | None = field(repr=False)
    why_no_owners: str | None


def describe(T: Triangulation) -> Description:
    """Counts, mesh, both readings of "friendly", and a friendly, diverse ownership if there is one."""
    found, ownership = friends(T), find_ownership(T)
    sizes = T.n, len(T), T.vertex_count, len(T.boundary.cells), T.mesh
    friendly = found.missing is None, found.unmatched is None, found.unmatched
    return Description(*sizes, *friendly, ownership.owners, ownership.obstacle)


@dataclass(frozen=True)
class Degrees:
    """The degrees of an instance. `histogram` counts the induced labelings by bdeg, if asked for."""

    instance: Instance = field(repr=False)
    vertex_friendly: bool
    friendly: bool
    consistent: bool
    induced: int = field(repr=False)
    sum_ideg: Fraction = field(repr=False)
    sum_bdeg: Fraction = field(repr=False)
    mean_bdeg: Fraction
    fully_labeled: int
    histogram: Mapping[Fraction, int] | None = field(repr=False)

    def as_json(self) -> dict[str, Any]:
        """The fields that `degree --json` and the certificate share."""
        fields: dict[str, Any] = {
            key: getattr(self, key) for key in ("vertex_friendly", "friendly", "consistent")
        }
        fields |= {key: exact(getattr(self, key)) for key in ("induced", "sum_ideg", "sum_bdeg", "mean_bdeg")}
        fields["fully_labeled"] = self.fully_labeled
        if self.histogram is not None:
            fields["histogram"] = {exact(value): exact(count) for value, count in self.histogram.items()}
        return fields

    def certify(self, *, max_work: int = MAX_WORK) -> Certificate:
        """A certificate of these figures, which the trusted checker has accepted."""
        document = {
            "format": 1,
            "kind": "degree",
            **self.as_json(),
            "instance": instance_document(self.instance),
        }
        try:
            return certify(document, max_work)
        except Unchecked as error:
            raise LimitError(f"no certificate: {error}") from None


def degree(
    instance: Instance | PathLike,
    *,
    enumerate: bool = False,
    histogram: bool = False,
    snap: bool = False,
    workers: Workers | None = None,
    progress: Progress = quiet,
) -> Degrees:
    """The sums of ideg and bdeg over the induced labelings, in closed form, of an instance or a file.

    With `enumerate`, both degrees of each induced labeling are computed too, and checked against the sums.
    `histogram` counts them by bdeg without visiting them. `snap` is passed to `read_instance`.

    >>> from verifier import barycentric
    >>> degree(Instance(barycentric(3, 0), [[2, 3], [1, 3], [1, 2]])).mean_bdeg
    Fraction(1, 4)
    """
    if not isinstance(instance, Instance):
        path, instance = instance, read_instance(instance, snap=snap)
        with located(path):
            return degree(
                instance, enumerate=enumerate, histogram=histogram, workers=workers, progress=progress
            )
    T, labels, count = instance.triangulation, instance.labeling, instance.induced_count
    means = mean_degree(interior_degree(T), labels), mean_degree(boundary_degree(T), labels)
    counts = _enumerated(instance, means, workers or Workers(), progress) if enumerate else None
    if histogram:
        counts = _eliminated(instance, means[1], counts, progress)
    return Degrees(
        instance if instance.owners is None and instance.agent_labels is None else Instance(T, labels),
        vertex_friendly=friends(T).missing is None,
        friendly=friends(T).unmatched is None,
        consistent=why_inconsistent(T, labels) is None,
        induced=count,
        sum_ideg=count * means[0],
        sum_bdeg=count * means[1],
        mean_bdeg=means[1],
        fully_labeled=len(fully_labeled_simplices(T, instance.labeling)),
        histogram=counts,
    )


def _eliminated(
    instance: Instance, mean: Fraction, enumerated: Mapping[Fraction, int] | None, progress: Progress
) -> Mapping[Fraction, int]:
    from verifier.labeling.histogram import histogram  # which loads NetworkX

    counts, total = histogram(instance, progress), instance.induced_count
    if sum(counts.values()) != total or sum(value * count for value, count in counts.items()) != total * mean:
        raise ArithmeticError("the histogram and the closed form disagree")
    if enumerated not in (None, counts):
        raise ArithmeticError("the histogram and the enumeration disagree")
    return MappingProxyType(counts)


def _enumerated(
    instance: Instance, means: tuple[Fraction, Fraction], workers: Workers, progress: Progress
) -> Mapping[Fraction, int]:
    grid = degree_grid(instance)
    what = f"the degrees vary over {readable(grid.size)} induced labelings"
    enforce("labelings", grid.size, what, "leave out --enumerate and use --histogram, which visits none")
    pairs: Counter[tuple[Fraction, Fraction]] = Counter()
    task = partial(count_degrees, grid)
    for found in run_ranges(
        task, grid.block_count, 512, name="enumerating", workers=workers, progress=progress
    ):
        pairs += found
    sums = tuple(sum(pair[side] * count for pair, count in pairs.items()) for side in (0, 1))
    if pairs.total() != grid.size or sums != tuple(grid.size * mean for mean in means):
        raise ArithmeticError("the enumeration and the closed form disagree")
    histogram: Counter[Fraction] = Counter()
    for (_, bdeg), count in pairs.items():
        histogram[bdeg] += count * (instance.induced_count // grid.size)
    return MappingProxyType(dict(sorted(histogram.items())))
