"""Reading users' files, and writing certificates, Lean files and pictures."""
