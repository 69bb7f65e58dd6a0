"""Cakes and their division: the exact solver, the paper's bisection, and envy. Nothing here is trusted."""
