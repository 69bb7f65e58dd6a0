"""The paper's search, for agents that only pick their preferred pieces."""
