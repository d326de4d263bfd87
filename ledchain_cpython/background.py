"""Runs jobs one after another on another thread, where no signal can break into them."""

from __future__ import annotations

import signal
from _thread import start_new_thread
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Lock, get_ident

from .forks import watch_forks

Action = Callable[[], object]

_IDLE_S = 0.25
_ASK_EVERY_S = 0.05


class Stuck(Exception):
    """A job has not ended in time. No later one will run, so make another ``Background``."""


class _Job:
    def __init__(self, action: Action, then: Action | None) -> None:
        self.action, self.then = action, then
        self.error: Exception | None = None
        self.is_answered = Lock()  # unlike an Event, a signal handler cannot catch it half set
        self.is_answered.acquire()


class Background:
    """Its thread starts with the first job, and ends when it has been idle for a while."""

    def __init__(self, patience_s: float) -> None:
        self._patience_s = patience_s
        self._is_stuck = False
        self.after_fork()
        watch_forks(self)

    def after_fork(self) -> None:
        self._jobs: SimpleQueue[_Job] = SimpleQueue()
        self._one_worker = Lock()
        self._worker: int | None = None
        self._late_error: Exception | None = None

    def call(self, action: Action, then: Action | None = None) -> None:
        """Return when the earlier jobs and ``action`` have ended, while ``then`` runs on.

        An error in ``then`` is raised by the next call, whose own job is still done.
        """
        job = _Job(action, then)
        self._jobs.put(job)
        if self._worker == get_ident():
            return  # the garbage collector has run a finalizer in the middle of a job
        if self._worker is None:
            try:
                start_new_thread(self._work_with_no_signals, ())  # Ctrl-C can break Thread.start()
            except RuntimeError:  # from Python 3.12 on, no thread starts while the program ends
                self._work(idle_s=0)
        self._wait_for(job)
        if job.error:
            raise job.error

    def _wait_for(self, job: _Job) -> None:
        # The asks are counted, since the clock runs on while the whole process is suspended.
        for _ in range(round(self._patience_s / _ASK_EVERY_S)):
            if not self._is_stuck and job.is_answered.acquire(timeout=_ASK_EVERY_S):
                return
        self._is_stuck = True
        raise Stuck

    def _work_with_no_signals(self) -> None:
        # Some kernels drop a write that a signal interrupts, and report success.
        signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        self._work(_IDLE_S)

    def _work(self, idle_s: float) -> None:
        with self._one_worker:
            while not self._jobs.empty():  # one may have come just as the wait ended
                self._worker = get_ident()
                with suppress(Empty):
                    while True:
                        self._do(self._jobs.get(timeout=idle_s))
                self._worker = None

    def _do(self, job: _Job) -> None:
        if self._is_stuck:
            return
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
