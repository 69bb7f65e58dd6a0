"""Divisions of a cake: their envy, and proofs that none is better."""
