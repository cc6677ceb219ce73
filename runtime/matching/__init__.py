"""Pattern matching: `id` and its relatives, and the test `match(...)`."""
