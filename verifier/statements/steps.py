"""The steps of a proof. The id `lemma.name` makes a step part of the proof of `lemma`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from verifier.errors import InputError
from verifier.rationals import excerpt
from verifier.statements.claims import Claim
from verifier.statements.definition import (
    Definition,
    OwnLabels,
    Statement,
    checked,
    observer,
    own_labels,
    summary,
)
from verifier.statements.hypotheses import Hypothesis
from verifier.statements.views import Labeling


@dataclass(frozen=True)
class Step(Statement):
    """A statement that `needs` some lemmas and steps. If it is false, `repair` is the step to use instead."""

    needs: tuple[str, ...] = ()
    repair: str | None = None
    slip: bool = field(default=False, repr=False)
    simplify: bool = field(default=False, repr=False)

    @property
    def lemma(self) -> str:
        return self.id.rpartition(".")[0]

    @property
    def name(self) -> str:
        return self.id.rpartition(".")[2]

    @property
    def checkable(self) -> bool:
        return self.definition is not _beyond_instances


def step(
    id: str,
    *,
    paper: str = "",
    given: Sequence[Hypothesis] = (),
    needs: Sequence[str] | str = (),
    repair: str | None = None,
    slip: bool = False,
    simplify: bool = False,
    labeled: bool = True,
    labels: OwnLabels = None,
) -> Callable[[Definition], Step]:
    """Make a Step, like a Statement. In `needs` and `repair`, ".name" is a step of the same proof.

    `slip` says that the repair is only a kinder reading of the step. With `simplify`, `proof` first takes
    labels from an instance, to meet the hypothesis `reduced` or `single_valued`.
    """
    readings, links = checked(id, given, None), (_full(id, needs), _full(id, repair)[0] if repair else None)
    own = own_labels(id, labels)

    def decorate(definition: Definition) -> Step:
        made = Step(
            id,
            paper,
            summary(definition, id),
            *readings,
            definition,
            labeled,
            *links,
            slip,
            simplify,
            labels=own,
        )
        observer.get()(made)
        return made

    return decorate


def _beyond_instances(L: Labeling) -> Claim:
    raise InputError("no instance can check this step")


def unchecked_step(id: str, says: str, *, paper: str = "", needs: Sequence[str] | str = ()) -> Step:
    """A step that no instance can check, such as a limit. It is listed, and has no verdict."""
    made = Step(id, paper, says, *checked(id, (), None), _beyond_instances, needs=_full(id, needs))
    observer.get()(made)
    return made


def _full(id: str, others: Sequence[str] | str) -> tuple[str, ...]:
    """The whole ids of the statements that a step names."""
    lemma = id.rpartition(".")[0]
    if not lemma or id.endswith("."):
        raise InputError(f"a step's id is its lemma's, a point and a name, as in my-lemma.first, not {id}")
    listed = tuple(others) if isinstance(others, list | tuple) else (others,)
    ids = tuple(lemma * other.startswith(".") + other for other in listed if isinstance(other, str))
    if len(ids) < len(listed):
        raise InputError(f"the step {id}: needs and repair take ids in quotes, not {excerpt(others)}")
    return ids
