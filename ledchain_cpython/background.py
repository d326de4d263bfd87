"""Runs jobs one after another on other threads, where no signal can break into them."""

from __future__ import annotations

import signal
from _thread import start_new_thread
from collections import deque
from collections.abc import Callable
from threading import Lock, RLock, Thread, current_thread

from .forks import watch_forks

Action = Callable[[], object]


class _Job:
    def __init__(self, action: Action, then: Action | None) -> None:
        self.action, self.then = action, then
        self.has_begun = False
        self.error: Exception | None = None
        self.is_answered = Lock()  # unlike an Event, a signal handler cannot catch it half set
        self.is_answered.acquire()


class Background:
    """Each job gets a thread, so none is left when there is no work.

    A thread calls ``linger`` after its job, and a program does not end before that returns.
    """

    def __init__(self, linger: Action) -> None:
        self._linger = linger
        self.after_fork()
        watch_forks(self)

    def after_fork(self) -> None:
        self._jobs: deque[_Job] = deque()
        self._working = RLock()
        self._late_error: Exception | None = None

    def call(self, action: Action, then: Action | None = None) -> None:
        """Return when the earlier jobs and ``action`` have ended, while ``then`` runs on.

        An error in ``then`` is raised by the next call, whose own job is still done.
        """
        job = _Job(action, then)
        self._jobs.append(job)
        try:
            # Ctrl-C can break Thread.start(), so a bare thread calls that.
            start_new_thread(self._start, (job, current_thread().daemon))
        except RuntimeError:  # from Python 3.12 on, no thread starts while the program ends
            self._work_up_to(job)
        job.is_answered.acquire()
        if job.error:
            raise job.error

    def call_here(self, action: Action) -> None:
        """Like ``call``, for a finalizer, which may run on any thread and has no one to tell."""
        job = _Job(action, None)
        self._jobs.append(job)
        self._work_up_to(job)

    def _start(self, job: _Job, is_daemon: bool) -> None:
        def work_and_linger() -> None:
            self._work_up_to(job)
            self._linger()

        # Some kernels drop a write that a signal interrupts, and report success.
        signal.pthread_sigmask(signal.SIG_BLOCK, range(1, signal.SIGSYS + 1))
        try:
            Thread(target=work_and_linger, name="ledchain", daemon=is_daemon).start()
        except RuntimeError:
            work_and_linger()

    def _work_up_to(self, last: _Job) -> None:
        """An earlier job's thread may be late, or Ctrl-C may have kept it from starting."""
        with self._working:
            while not last.has_begun:
                job = self._jobs.popleft()
                job.has_begun = True
                error = _error_of(job.action)
                job.error, self._late_error = error or self._late_error, None
                job.is_answered.release()
                if job.then and not error:
                    self._late_error = _error_of(job.then)


def _error_of(action: Action) -> Exception | None:
    try:
        action()
    except Exception as error:
        return error
    return None
