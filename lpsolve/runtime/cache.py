"""Keep large working data for later calls, without letting it pile up.

An object that may be worked on again holds a `Slot`. The content goes when the last holder does.
Only the few slots that were filled most recently keep their content at all.
"""

from threading import Lock
from typing import Any, Generic, TypeVar
from weakref import ref

T = TypeVar("T")
MAX_FILLED_SLOTS = 4
_filled: "list[ref[Slot[Any]]]" = []  # the oldest first
_lock = Lock()


class Slot(Generic[T]):
    """A place for one value, which may be emptied at any time. A copy or a pickle of it is empty.

    Examples
    --------
    >>> slot = Slot()
    >>> slot.put("factors")
    >>> slot.take(), slot.take()
    ('factors', None)
    """

    def __init__(self) -> None:
        self._content: T | None = None

    def take(self) -> T | None:
        """Remove and return the content, so that no two threads can work on it at once."""
        with _lock:
            content, self._content = self._content, None
        return content

    def put(self, content: T) -> None:
        """Fill the slot, and empty the oldest if too many are filled."""
        with _lock:
            self._content = content
            slots = [reference() for reference in _filled]
            others = [slot for slot in slots if slot and slot is not self and slot._content]
            while len(others) >= MAX_FILLED_SLOTS:
                others.pop(0)._content = None
            _filled[:] = map(ref, [*others, self])

    def __reduce__(self) -> tuple[Any, ...]:
        """Copy and pickle as an empty slot."""
        return Slot, ()
