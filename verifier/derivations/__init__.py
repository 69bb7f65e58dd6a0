"""Whether one claim follows from others. Nothing here is trusted: it finds moves for the checker's rule."""
