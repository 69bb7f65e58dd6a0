"""Lemmas about patterns of labels on any pure complex. `tables.py` is the one rule that proves them."""

from .verdicts import check_patterns

KINDS = {3: {"patterns": check_patterns}}
