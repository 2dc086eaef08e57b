"""Shows answers. Content is built once, as blocks; the terminal, LaTeX and HTML each draw those."""
