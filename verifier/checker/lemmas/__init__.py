"""Degrees, verdicts on statements about labelings of the simplex, and derivations of one from others."""

from .degrees import check_degree
from .derivations import check_derivation
from .verdicts import check_lemma

KINDS = {
    1: {"degree": check_degree, "lemma": check_lemma},
    2: {"lemma": check_lemma},
    3: {"derivation": check_derivation},
}
