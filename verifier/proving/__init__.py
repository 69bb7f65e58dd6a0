"""The scopes in which a statement is decided, the search for counterexamples, and the workers."""
