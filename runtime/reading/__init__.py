"""Reading the terms of finished expressions, for Python."""
