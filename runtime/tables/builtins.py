"""The evaluators of the built-in functions that concern tables."""

from formc.runtime.tables.contents import TableContents as Table

__all__ = ["Table"]
