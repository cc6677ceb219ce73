"""formc compiles FORM programs to Cython extensions and runs them."""

__version__ = "0.1.0"
