"""Divisions of a cake: their envy, and proofs that none is better."""

from .best import check_best, check_none
from .envy import check_division, check_envy, check_simplex
from .grid import check_grid

KINDS = {
    1: {"division": check_division, "envy": check_envy, "envy-free-simplex": check_simplex},
    2: {"best-division": check_best, "disconnected-division": check_best, "no-division": check_none},
    3: {"grid-division": check_grid},
}
