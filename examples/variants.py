"""Two variants of Lemma 4.11, one true and one false. Load them with `--load examples/variants.py`."""

from verifier.statements import consistent, equal, friendly, statement, sum_bdeg


@statement("last-facet", given=(friendly, consistent))
def last_facet(L):
    """The last facet, too, carries 1/n of the sum of bdeg."""
    return equal(sum_bdeg(L), L.n * sum_bdeg(L, facet=L.n))


@statement("symmetry-for-all", given=[friendly])
def symmetry_for_all(L):
    """Lemma 4.11 without the hypothesis that the labeling is consistent."""
    return equal(sum_bdeg(L), L.n * sum_bdeg(L, facet=1))
