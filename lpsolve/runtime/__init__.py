"""Time limits and reports, in `progress`; background tasks, in `threads`; and a bounded `cache`.

This package imports no other part of lpsolve.
"""
