"""Degrees, and verdicts on statements about labelings of the simplex."""

from .degrees import check_degree
from .verdicts import check_lemma

KINDS = {1: {"degree": check_degree, "lemma": check_lemma}, 2: {"lemma": check_lemma}}
