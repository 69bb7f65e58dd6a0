"""Pictures. Every module here needs Matplotlib; floating point only places what was computed exactly."""
