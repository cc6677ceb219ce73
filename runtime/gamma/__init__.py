"""Dirac algebra: strings of gamma matrices, and their traces."""
