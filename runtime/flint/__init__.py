"""The one binding to FLINT, which the python-flint wheel bundles without headers."""
