"""The Jinja templates of generated Cython."""
