"""Lemmas about patterns of labels on any pure complex. `tables.py` is the one rule that proves them."""
