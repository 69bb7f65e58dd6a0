"""The statements that Lean proves for every n and every triangulation.

Each is proved under its default hypotheses: this list says nothing of the reading as printed. The proofs
are in verifier/lean/theorems/, and tests/lean/test_lean_theorems.py holds the list true.
"""

THEOREMS = (
    "sperner",
    "empty-pieces",
    "combined",
    "degree-equality",
    "facet-symmetry",
    "three-agents",
    "envy-free-simplex",
    "sperner-degree",
    "replacement",
    "facet-replacement",
    "near-sperner",
    "residue",
    "prime",
    "four-agents",
    "sum-congruence",
    "trace",
)

THEOREMS_IF = {"division-exists": "n is a prime power"}
"""Those that it proves for every triangulation of some n only."""
