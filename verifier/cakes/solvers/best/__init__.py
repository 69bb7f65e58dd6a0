"""The best connected envy-free division, and the tree of cases that proves it so."""
