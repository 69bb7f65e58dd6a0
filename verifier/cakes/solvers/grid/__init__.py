"""Divisions whose cuts keep to a grid: the least envy, and the tree of cases that proves it least."""
