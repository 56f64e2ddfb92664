"""Hardware time costs money, so each call is noted on disk before it is sent, and its reply after.

A rerun with the same seed finds the replies, or the jobs that were still under way, and pays for
neither again.
"""

import hashlib
import json
import logging
import threading
import time
import uuid
from collections import Counter
from concurrent.futures import Future, wait
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np
from filelock import FileLock

from annealab.context import Context
from annealab.errors import AnnealabError, NoReadsError, check_integer
from annealab.files import project_root, read_versioned, write_json
from annealab.jit import Array, Ints

_FORMAT = 1
_PAUSES = (0.5, 2.0, 8.0)  # Seconds before each further attempt.
_GOOD_SPELL = 900  # Seconds of waiting in a queue, after which earlier faults are forgotten.


class Reply(NamedTuple):
    """Rows of bits, how often each was read, and the device's own metrics."""

    states: Array
    counts: Ints
    metrics: dict[str, float]


class PassingError(Exception):
    """A fault that may pass. The request may or may not have arrived."""


class JobFailedError(AnnealabError):
    """The service gave up on a job, so a rerun sends it anew."""


class Job(Protocol):
    def submit(self, label: str) -> str:
        """Returns the service's id of the job."""

    def find(self, label: str) -> str | None:
        """The id, if a submission with this label arrived after all."""

    def fetch(self, job_id: str, abandoned: threading.Event) -> Reply | None: ...


class Ledger:
    """The folder `replies` of the project, and the count of calls that were paid for."""

    def __init__(self, max_calls: int | None) -> None:
        if max_calls is not None:
            check_integer("max_calls", max_calls)
        self._folder, self._calls_left = project_root() / "replies", max_calls
        self._asked: Counter[str] = Counter()
        self._lock = threading.Lock()

    def call(self, request: object, job: Job, context: Context) -> Reply:
        """`request` is JSON that tells this call from others. Asking twice gives two replies."""
        key = hashlib.sha256(json.dumps(request).encode()).hexdigest()[:32]
        with self._lock:
            path = self._folder / f"{key}-{self._asked[key]}.json"
            self._asked[key] += 1
        outcome: Future[tuple[Reply, bool] | None] = Future()
        abandoned = threading.Event()

        def exchange() -> None:
            try:
                self._folder.mkdir(parents=True, exist_ok=True)
                with FileLock(path.with_suffix(".lock")):
                    done = self._exchange(path, job, context, abandoned)
                outcome.set_result(done)
            except Exception as error:
                outcome.set_exception(error)

        # The network is left to a thread, so that a deadline or Ctrl-C need not wait for it.
        threading.Thread(target=exchange, daemon=True).start()
        try:
            with context.progress("Waiting for the device", None):
                while not wait([outcome], 0.02).done:
                    at_the_cap = context.stopped_by == "call_limit" and context.seconds_left
                    if context.should_stop() and not at_the_cap:
                        break
        finally:
            abandoned.set()
        if not outcome.done() or (done := outcome.result()) is None:
            raise NoReadsError("The run ended, or reached max_calls, before the device replied.")
        context.backend = "hardware"
        context.record(device_calls=1, reused_replies=int(done[1]), **done[0].metrics)
        return done[0]

    def _exchange(
        self, path: Path, job: Job, context: Context, abandoned: threading.Event
    ) -> tuple[Reply, bool] | None:
        remedy = "delete it to make that call again"
        entry = read_versioned(path, _FORMAT, remedy) if path.exists() else None
        if entry and "reply" in entry:
            return _decode(entry["reply"]), True
        # An entry without an id is of a call that may or may not have arrived.
        unsure, counted, faults = entry is not None, False, 0
        entry = entry or {"format": _FORMAT, "label": f"annealab-{uuid.uuid4().hex}"}
        while not abandoned.is_set():
            began = time.monotonic()
            try:
                if unsure and not entry.get("id") and (found := job.find(entry["label"])):
                    write_json(path, entry := entry | {"id": found})
                if not entry.get("id"):
                    if not counted and (context.should_stop() or not self._may_call(context)):
                        return None
                    unsure = counted = True
                    write_json(path, entry)
                    write_json(path, entry := entry | {"id": job.submit(entry["label"])})
                if (reply := job.fetch(entry["id"], abandoned)) is None:
                    return None
                write_json(path, entry | {"reply": _encode(reply)})
                return reply, False
            except JobFailedError:
                path.unlink()
                raise
            except PassingError as fault:
                faults = 1 if time.monotonic() - began > _GOOD_SPELL else faults + 1
                if faults > len(_PAUSES):
                    raise AnnealabError(
                        f"The service does not answer ({fault}); run the same command later, "
                        "and it goes on without paying twice."
                    ) from None
                abandoned.wait(_PAUSES[faults - 1])
        return None

    def _may_call(self, context: Context) -> bool:
        with self._lock:
            if self._calls_left == 0:
                context.stop("call_limit")
                return False
            self._calls_left = None if self._calls_left is None else self._calls_left - 1
            return True


def keep_secrets_out_of_logs(client: str) -> None:
    """The vendors' clients log credentials at DEBUG, which a verbose root logger would print."""
    if (logger := logging.getLogger(client)).level == logging.NOTSET:
        logger.setLevel(max(logger.getEffectiveLevel(), logging.INFO))


def _encode(reply: Reply) -> dict[str, Any]:
    return {
        "shape": reply.states.shape,
        "bits": np.packbits(reply.states).tobytes().hex(),
        "counts": reply.counts.tolist(),
        "metrics": reply.metrics,
    }


def _decode(stored: dict[str, Any]) -> Reply:
    rows, columns = stored["shape"]
    bits = np.unpackbits(np.frombuffer(bytes.fromhex(stored["bits"]), np.uint8))
    states = bits[: rows * columns].reshape(rows, columns).astype(bool)
    return Reply(states, np.array(stored["counts"], np.int64), stored["metrics"])
