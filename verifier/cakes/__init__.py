"""All about cakes: their model here, and then their solvers, tables and pictures. Nothing here is trusted."""
