"""Work on a background thread, of which only the latest counts."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from engine.errors import Cancelled, DemospinError
from engine.progress import Progress

Outcome = TypeVar("Outcome")
# Each report wakes the window's thread, and work that ends sooner than this shows no bar.
_SECONDS_BETWEEN_REPORTS = 0.05


@dataclass(eq=False)
class _Job:
    work: Callable[[Progress], Any]
    done: Callable[[Any], None]
    failed: Callable[[DemospinError], None]
    cancelled: bool = False
    outcome: Any = None
    error: Exception | None = None


class Worker(QObject):
    """Starting a job cancels the one before, whose result is dropped if it still arrives.

    `done` and `failed` are called on the window's thread. Any other exception is raised there.
    """

    progressed = Signal(float)
    busy_changed = Signal(bool)
    _reported = Signal(object, float)
    _ended = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(1, "demospin-worker")
        self._job: _Job | None = None
        self._closed = False
        self._reported.connect(self._report, Qt.ConnectionType.QueuedConnection)
        self._ended.connect(self._end, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._job is not None

    def start(
        self,
        work: Callable[[Progress], Outcome],
        done: Callable[[Outcome], None],
        failed: Callable[[DemospinError], None],
    ) -> None:
        if not self._closed:
            job = _Job(work, done, failed)
            self._replace(job)
            self._pool.submit(self._run, job)

    def cancel(self) -> None:
        self._replace(None)

    def close(self) -> None:
        """Cancel, and wait for the thread to end."""
        self._closed = True
        self.cancel()
        self._pool.shutdown(cancel_futures=True)

    def _replace(self, job: _Job | None) -> None:
        before, self._job = self._job, job
        if before:
            before.cancelled = True
        if (before is None) != (job is None):
            self.busy_changed.emit(job is not None)

    def _run(self, job: _Job) -> None:
        reported = time.monotonic()

        def progress(fraction: float) -> None:
            nonlocal reported
            if job.cancelled:
                raise Cancelled
            if (now := time.monotonic()) - reported >= _SECONDS_BETWEEN_REPORTS:
                reported = now
                self._reported.emit(job, fraction)

        try:
            progress(0)
            job.outcome = job.work(progress)
        except Exception as error:
            job.error = error
        self._ended.emit(job)

    def _report(self, job: _Job, fraction: float) -> None:
        if job is self._job:
            self.progressed.emit(fraction)

    def _end(self, job: _Job) -> None:
        if job is not self._job:
            return
        self._replace(None)
        if job.error is None:
            job.done(job.outcome)
        elif isinstance(job.error, DemospinError):
            job.failed(job.error)
        else:
            raise job.error


def close_workers(owner: QObject) -> None:
    for worker in owner.findChildren(Worker):
        worker.close()
