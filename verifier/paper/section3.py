"""§3: Sperner's lemma."""

from verifier.statements import Claim, Labeling, congruent, fully_labeled, statement
from verifier.statements.hypotheses import single_valued, sperner_condition, sperner_for_some_label


@statement(
    "sperner",
    paper="Lemma 3.2",
    given=(single_valued, sperner_condition),
    as_printed=[sperner_for_some_label],
)
def sperner(L: Labeling) -> Claim:
    """The number of fully labeled simplices is odd."""
    return congruent(fully_labeled(L), 1, mod=2)
