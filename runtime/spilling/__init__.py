"""Keeping large expressions within the memory budget: blocks are packed, and past the budget go to a file."""
