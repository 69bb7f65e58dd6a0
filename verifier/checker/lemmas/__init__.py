"""Degrees, verdicts on statements about labelings of the simplex, and derivations of one from others."""
