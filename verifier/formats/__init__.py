"""Reading users' files, and writing certificates and JUnit reports."""
