"""Multi-labelings, consistency, induced labelings and their degrees."""
