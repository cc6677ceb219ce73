"""Expressions outside a module's own run: stored ones, spectators, Collect, and questions about them."""
