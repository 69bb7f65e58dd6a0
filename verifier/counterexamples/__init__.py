"""Finding counterexamples, and making them small."""
