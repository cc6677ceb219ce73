"""Statements about indices: summing, renumbering, loops, tensors and e_."""
