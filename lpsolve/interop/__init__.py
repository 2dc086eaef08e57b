"""Ways in for SciPy, SymPy and PuLP users. Each module's `__all__` is public."""
