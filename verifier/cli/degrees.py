"""`burntcake triangulate` and `burntcake degree`."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from verifier.checker.reading import MAX_WORK
from verifier.cli.options import (
    CertificateFile,
    Json,
    MaxWork,
    Pieces,
    PlotFile,
    Snap,
    Spec,
    check_destinations,
    takes_workers,
)
from verifier.cli.terminal import print_json, print_table, progress_bar, say
from verifier.errors import InputError
from verifier.rationals import counted, exact, readable

if TYPE_CHECKING:
    from verifier.workers.ranges import Workers


class LabelKind(StrEnum):
    reduced = "reduced"
    consistent = "consistent"
    agents = "agents"


def _yes_or(fault: str | None) -> str:
    return f"no: {fault}" if fault else "yes"


def triangulate(
    n: Pieces = None,
    spec: Spec = None,
    snap: Snap = False,
    labels: Annotated[
        LabelKind | None,
        Option(help="Attach a seeded consistent labeling: reduced, any, or n agents' with their owners."),
    ] = None,
    seed: Annotated[
        int | None, Option(metavar="S", help="The labeling's seed. Alone, it attaches a reduced labeling.")
    ] = None,
    output: Annotated[
        Path | None, Option("-o", "--output", metavar="FILE", help="Write the instance.")
    ] = None,
    plot: PlotFile = None,
    json: Json = False,
) -> None:
    """Build and describe a triangulation.

    \b
    Example:
      burntcake triangulate -n 3 -t barycentric:2 --seed 1 -o instance.json
    """
    from verifier.api import degrees as api
    from verifier.formats.instances import is_cube, write_instance

    if spec is None:
        raise InputError("say which triangulation, as in: -n 3 -t barycentric:2")
    check_destinations(spec, output, plot)
    if plot:
        from verifier.api import plot as pictures

        if n is not None:
            pictures.check_dimension(n)
    kind: Any = labels.value if labels else None if seed is None else "reduced"
    if is_cube(spec) and not kind:
        _cube(spec, n, output, plot, json)
        return
    with progress_bar() as progress:
        progress("triangulating", 0, 0)
        instance = api.triangulate(n, spec, labels=kind, seed=seed or 0, snap=snap)
        picture = pictures.plot(instance) if plot else None
        facts = api.describe(instance.triangulation)
    if output:
        write_instance(instance, output)
    if plot and picture:
        picture.save(plot)
    if json:
        keys = ("n", "simplices", "vertices", "friendly", "vertex_friendly", "boundary_faces")
        more = {"mesh": exact(facts.mesh), "ownership": facts.owners is not None}
        print_json({key: getattr(facts, key) for key in keys} | more)
        return
    rows = [
        ("pieces (n)", str(facts.n)),
        ("simplices", readable(facts.simplices)),
        ("vertices", readable(facts.vertices)),
        ("boundary faces", readable(facts.boundary_faces)),
        ("mesh", readable(facts.mesh)),
        ("friendly as printed", "yes" if facts.vertex_friendly else "no"),
        ("friendly", _yes_or(facts.why_unfriendly)),
        ("friendly, diverse owners", _yes_or(facts.why_no_owners)),
    ]
    if instance.labeled:
        rows.append(("induced labelings", readable(instance.induced_count)))
    print_table(None, rows)
    for written in filter(None, (output, plot)):
        say(f"Wrote {written}.")


def _cube(spec: str, n: int | None, output: Path | None, plot: Path | None, json: bool) -> None:
    """A cube has no friends or owners to describe."""
    from verifier.formats.instances import load_any, write_instance

    K = load_any(spec, n)
    if plot:
        from verifier.api.plot import plot as draw

        draw(K, plot)
    if output:
        write_instance(K, output)
    sizes = {
        "n": K.triangulation.n,
        "simplices": len(K.triangulation),
        "vertices": K.triangulation.vertex_count,
    }
    if json:
        print_json(sizes)
        return
    print_table(None, [(name, readable(size)) for name, size in sizes.items()])
    for written in filter(None, (output, plot)):
        say(f"Wrote {written}.")


@takes_workers
def degree(
    file: Annotated[Path, Argument(metavar="FILE", help="An instance with labels.")],
    enumerate: Annotated[
        bool, Option("--enumerate", help="Compute both degrees of each induced labeling; show the histogram.")
    ] = False,
    histogram: Annotated[
        bool, Option("--histogram", help="Count the induced labelings by degree, without visiting them.")
    ] = False,
    snap: Snap = False,
    output: CertificateFile = None,
    plot: PlotFile = None,
    doors: Annotated[
        int | None,
        Option(
            min=1,
            max=3,
            metavar="LABEL",
            help="With --plot and n = 3: draw the paths through the edges that have both other labels.",
        ),
    ] = None,
    *,
    workers: "Workers",
    max_work: MaxWork = MAX_WORK,
    json: Json = False,
) -> None:
    """Compute the degrees of an instance.

    \b
    Example:
      burntcake degree examples/table-2.json --enumerate -o degrees.json
    """
    from verifier.api import degrees as api

    if doors is not None and not plot:
        raise InputError("--doors draws on a picture; add --plot FILE")
    check_destinations(file, output, plot)
    if plot:
        from verifier.api import plot as pictures

    with progress_bar() as progress:
        found = api.degree(
            file,
            enumerate=enumerate,
            histogram=histogram,
            snap=snap,
            workers=workers,
            progress=progress,
        )
        # The picture comes first, so that nothing is written if there is none.
        picture = pictures.plot(found, doors=doors) if plot else None
        if output:
            progress("checking the certificate", 0, 0)
            found.certify(max_work=max_work).save(output)
    if plot and picture:
        picture.save(plot)
    T = found.instance.triangulation
    if json:
        signs = [{"simplex": s, "sign": exact(sign)} for s, sign in found.instance.fully_labeled().items()]
        size = {"n": T.n, "simplices": len(T), "vertices": T.vertex_count}
        print_json(size | found.as_json() | {"fully_labeled_simplices": signs})
        return
    sizes = counted(len(T), "simplex", "simplices"), counted(T.vertex_count, "vertex", "vertices")
    rows = [
        ("triangulation", f"n = {T.n}, {', '.join(sizes)}"),
        ("friendly", "yes" if found.friendly else "only as printed" if found.vertex_friendly else "no"),
        ("consistent", "yes" if found.consistent else "no"),
        ("induced labelings", readable(found.induced)),
        ("sum of ideg", readable(found.sum_ideg)),
        ("sum of bdeg", readable(found.sum_bdeg)),
        ("mean of bdeg", readable(found.mean_bdeg)),
        ("fully labeled simplices", readable(found.fully_labeled)),
    ]
    print_table(None, rows)
    if found.histogram:
        say()
        counts = [(readable(value), readable(count)) for value, count in found.histogram.items()]
        print_table(("bdeg", "labelings"), counts, right=(0, 1))
    if output:
        say(f"The trusted checker accepted the certificate: {output}")
    if plot:
        say(f"Wrote {plot}.")
