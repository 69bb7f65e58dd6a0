"""What each command does, as a function: find an answer, write its certificate, run the checker."""
