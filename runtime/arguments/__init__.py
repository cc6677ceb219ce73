"""The statements that work on the functions and arguments of one term."""
