"""Ranges of work on cores or a cluster, and resuming them. No mathematics."""
