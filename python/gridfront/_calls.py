"""Runs a call of the library so that Ctrl-C is answered at once.

Python handles signals only on its main thread, and only between two bytecodes. The library therefore works on a
thread of its own, while the calling thread waits in Python. Whenever the library needs the user's code, it hands that
job to the calling thread. The user's code thus runs where the user called from, can be interrupted, and raises its
exceptions straight to the user.
"""

import atexit
import threading
import time
from collections.abc import Callable
from queue import Empty, SimpleQueue
from typing import Any, Generic, TypeVar

from gridfront import _core
from gridfront._progress import Display

T = TypeVar("T")

_POLL_S = 0.05
_STOP_WAIT_S = 0.7  # How long an exception is held back, so that the runs can save their checkpoints.


class _Abandoned(BaseException):
    """Ends a call whose calling thread has left."""


class _Worker(threading.Thread, Generic[T]):
    """The thread on which the library works."""

    def __init__(self, work: Callable[[_core.Monitor], T]) -> None:
        super().__init__(name="gridfront", daemon=False)  # Python must not shut down under the library.
        self.monitor = _core.Monitor()
        self.jobs: SimpleQueue[Callable[[], Any] | None] = SimpleQueue()  # None says that the work has ended.
        self.answers: SimpleQueue[Any] = SimpleQueue()
        self.is_abandoned = False
        self.has_ended = False
        self.is_waiting_on_job = False
        self.error: BaseException | None = None
        self.result: T
        self._work = work
        self._serves_daemon = threading.current_thread().daemon

    def run(self) -> None:
        try:
            if self._serves_daemon and not threading.main_thread().is_alive():
                raise SystemExit
            self.result = self._work(self.monitor)
        except BaseException as error:
            self.error = error
        finally:
            self.has_ended = True
            self.jobs.put(None)

    def serve(self, seconds: float) -> None:
        """Does the library's jobs on this thread, until the time is up or the work has ended."""
        deadline = time.monotonic() + seconds
        while not self.has_ended and (left_s := deadline - time.monotonic()) > 0:
            try:
                job = self.jobs.get(timeout=left_s)
            except Empty:
                return
            if job is not None:
                self.is_waiting_on_job = True
                self.answers.put(job())
                self.is_waiting_on_job = False

    def stop(self) -> None:
        """Lets the runs end their generation, unless a job has failed. Work that takes longer ends by itself."""
        self.monitor.request_stop()
        deadline = time.monotonic() + _STOP_WAIT_S
        try:
            if not self.is_waiting_on_job and self.is_alive():
                self.serve(_STOP_WAIT_S)
        finally:
            self.is_abandoned = True
            self.answers.put(None)
        if self.is_alive():
            self.join(max(0, deadline - time.monotonic()))


def on_calling_thread(job: Callable[[], T]) -> T:
    """For code that the library calls: returns job(), done by the thread that called call_library()."""
    worker = threading.current_thread()
    if not isinstance(worker, _Worker):
        return job()
    if not worker.is_abandoned:
        worker.jobs.put(job)
        answer: T = worker.answers.get()
        if not worker.is_abandoned:
            return answer
    raise _Abandoned


def call_library(work: Callable[[_core.Monitor], T], quiet: bool = True) -> T:
    """Returns work(monitor). Any exception on this thread, such as KeyboardInterrupt, first stops the work."""
    _end_daemon_at_exit()
    for earlier in _running_workers():
        if earlier.is_abandoned:
            earlier.join()  # It may still be writing to the folder that this call needs.

    worker = _Worker(work)
    display = Display(worker.monitor, quiet)
    try:
        worker.start()
        while not worker.has_ended:
            worker.serve(_POLL_S)
            display.refresh()
            _end_daemon_at_exit()
        display.refresh()
    except BaseException:
        worker.stop()
        raise
    finally:
        display.close()
    if worker.error is not None:
        raise worker.error.with_traceback(None)
    return worker.result


def call_briefly(work: Callable[[], T]) -> T:
    """Returns work() without the cost of a thread, where that is safe.

    Python kills daemon threads when it ends, which would abort the process if one were within the library.
    """
    return call_library(lambda _: work()) if threading.current_thread().daemon else work()


def _end_daemon_at_exit() -> None:
    if threading.current_thread().daemon and not threading.main_thread().is_alive():
        raise SystemExit


def _running_workers() -> list[_Worker[Any]]:
    return [thread for thread in threading.enumerate() if isinstance(thread, _Worker) and thread.is_alive()]


@atexit.register
def _wait_for_workers() -> None:
    """Python has waited for its threads by now, but a daemon thread may just have started another worker."""
    for worker in _running_workers():
        worker.join()
