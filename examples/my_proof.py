"""A lemma with a proof in steps. Try: burntcake proof --load examples/my_proof.py -n 3 -t barycentric:1"""

from verifier.statements import consistent, equal, friendly, statement, step, sum_bdeg

USUAL = (friendly, consistent)


@statement("last-share", given=USUAL)
def last_share(L):
    """The last facet carries 1/n of the sum of bdeg."""
    return equal(sum_bdeg(L), L.n * sum_bdeg(L, facet=L.n))


@step("last-share.mirror", given=USUAL, repair=".same")
def mirror(L):
    """The second facet is a mirror image of the first, so its share has the opposite sign."""
    return equal(sum_bdeg(L, facet=2), -sum_bdeg(L, facet=1))


@step("last-share.same", given=USUAL)
def same(L):
    """Its labels are mirrored too, so the two shares are equal."""
    return equal(sum_bdeg(L, facet=2), sum_bdeg(L, facet=1))


@step("last-share.onward", given=USUAL, needs=(".mirror", "facet-symmetry"))
def onward(L):
    """And so on to the last facet, whose share is the first one's."""
    return equal(sum_bdeg(L, facet=L.n), sum_bdeg(L, facet=1))
