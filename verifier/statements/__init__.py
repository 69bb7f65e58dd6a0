"""The vocabulary in which statements are written, the built-in ones and your own.

>>> @statement("last-facet", given=(friendly, consistent))
... def last_facet(L):
...     '''The last facet carries an equal share too.'''
...     return equal(sum_bdeg(L), L.n * sum_bdeg(L, facet=L.n))
>>> last_facet.claims(3)[0].text
'Σ bdeg(ℓ) = 3 · Σ bdeg(ℓ on F_−3)'
"""

from verifier.statements.definition import Statement, statement
from verifier.statements.hypotheses import (
    agents_consistent,
    consistent,
    diverse_owners,
    each_label,
    friendly,
    friendly_owners,
    n_at_least,
    n_is,
    n_prime,
    nested_supports,
    reduced,
    single_valued,
    sperner_condition,
    sperner_on_low_faces,
    triangulation_is,
    vertex_friendly,
)
from verifier.statements.vocabulary import (
    Claim,
    Labeling,
    all_of,
    bdeg,
    congruent,
    equal,
    every_induced,
    fully_labeled,
    has_fully_labeled,
    ideg,
    induced,
    not_congruent,
    not_equal,
    product_below,
    satisfies,
    some_induced,
    sum_bdeg,
    sum_ideg,
)

__all__ = [
    "Claim", "Labeling", "Statement", "agents_consistent", "all_of", "bdeg", "congruent", "consistent",
    "diverse_owners", "each_label", "equal", "every_induced", "friendly", "friendly_owners", "fully_labeled",
    "has_fully_labeled", "ideg", "induced", "n_at_least", "n_is", "n_prime", "nested_supports",
    "not_congruent", "not_equal", "product_below", "reduced", "satisfies", "single_valued", "some_induced",
    "sperner_condition", "sperner_on_low_faces", "statement", "sum_bdeg", "sum_ideg", "triangulation_is",
    "vertex_friendly",
]  # fmt: skip
