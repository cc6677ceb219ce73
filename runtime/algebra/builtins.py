"""The built-in functions of this area."""

from formc.runtime.algebra.counting import Count, Dimension, Match
from formc.runtime.algebra.summation import Sum, Sump

__all__ = ["Count", "Dimension", "Match", "Sum", "Sump"]
