"""The native runtime: terms, numbers, steps, sorting and printing. Nothing here imports the transpiler."""
