"""Labelings that refute a claim about patterns, or meet its hypotheses. Each is judged again by the model."""
