"""The line on a terminal that says what a long run is doing."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic
from typing import IO


@contextmanager
def progress_line(stream: IO[str], wanted: bool = True) -> Iterator[Callable[[str], None] | None]:
    """A listener whose reports appear on a terminal, once the work has taken a second."""
    if not wanted or not stream.isatty():
        yield None
        return
    started, stage, done = monotonic(), [""], Event()

    def draw() -> None:
        delay, width = 1.0, 0
        while not done.wait(delay):
            room = (os.get_terminal_size(stream.fileno()).columns or 80) - 1
            line = f"{monotonic() - started:.0f} s: {stage[0]}"[:room]
            stream.write(f"\r{line:{width}}")
            stream.flush()
            delay, width = 0.2, len(line)
        stream.write(f"\r{' ' * width}\r" * (width > 0))
        stream.flush()

    drawing = Thread(target=draw, daemon=True)
    drawing.start()
    try:
        yield lambda text: stage.__setitem__(0, text)
    finally:
        done.set()
        drawing.join()
