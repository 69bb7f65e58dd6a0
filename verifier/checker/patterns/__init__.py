"""Lemmas about patterns of labels on any pure complex. `tables.py` is the one rule that proves them."""

from functools import partial

from ..lemmas.verdicts import check_lemma
from .paper import check_tables
from .verdicts import check_patterns

KINDS = {3: {"patterns": check_patterns, "lemma": partial(check_lemma, by_tables=check_tables)}}
