"""Finding divisions, with a folder for each method."""
