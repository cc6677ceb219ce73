"""From FORM text to IR, and from IR to Cython. Nothing here imports the runtime."""
