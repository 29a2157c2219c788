"""Ctrl-C as a request to stop, which engines grant at a point from which they can resume."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager


class Interrupts:
    """A cancellation token that SIGINT sets. A second SIGINT does not wait."""

    def __init__(self) -> None:
        self._requested = False

    def is_set(self) -> bool:
        return self._requested

    def _request(self, *_: object) -> None:
        if self._requested:
            raise KeyboardInterrupt
        self._requested = True

    @contextmanager
    def deferred(self) -> Iterator[None]:
        self._requested = False
        previous = signal.signal(signal.SIGINT, self._request)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, previous)
