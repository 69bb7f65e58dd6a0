"""Lemmas about patterns: the problem, its model of slots and sums, and the search for tables."""
