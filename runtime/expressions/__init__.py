"""Whole expressions: their order, their brackets, and running a module over them."""
