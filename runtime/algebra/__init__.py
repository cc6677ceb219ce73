"""From formulas to normal terms: writing raw factors, expanding sums, normalising."""
