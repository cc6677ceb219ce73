"""The built-in functions that belong to no other area."""
