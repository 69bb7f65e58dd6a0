"""Triangulations of the simplex of partitions: orientation, boundary, friends and ownership."""
