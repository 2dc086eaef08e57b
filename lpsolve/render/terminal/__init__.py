"""Draws blocks on a terminal, or as plain text. Nothing is ever cut off."""
