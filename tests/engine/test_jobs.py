import os
import time

import pytest

from marmam_core.jobs.pool import WorkerPool
from marmam_core.messages import InputError
from tests import tasks


@pytest.fixture
def pool():
    pool = WorkerPool(size=1)
    yield pool
    pool.close()


def finished(job):
    assert job.wait(60)
    return job


def halfway(job):
    deadline = time.monotonic() + 60
    while job.share != 0.5:
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return job


def test_tasks_run_in_one_warm_process(pool):
    first, second = (finished(pool.submit(tasks.process_id)).result for _ in range(2))
    assert first == second != os.getpid()


def test_cancelling_stops_the_worker_and_the_next_task_runs(pool):
    job = halfway(pool.submit(tasks.dawdle))
    job.cancel()
    assert (finished(job).state, job.worker.poll() is None) == ("cancelled", False)
    assert finished(pool.submit(tasks.process_id)).state == "done"


def test_a_killed_worker_is_reported_and_replaced(pool):
    job = halfway(pool.submit(tasks.dawdle))
    job.worker.kill()
    assert "stopped before it finished" in str(finished(job).error)
    assert finished(pool.submit(tasks.process_id)).state == "done"


@pytest.mark.parametrize(("task", "cause"), [(tasks.refuse, "Refused politely."), (tasks.crash, "ZeroDivisionError")])
def test_failures_come_back_as_messages(pool, task, cause):
    job = finished(pool.submit(task))
    assert job.state == "failed" and cause in str(job.error)


def test_a_full_pool_refuses_at_once(pool):
    pool.submit(tasks.dawdle)
    with pytest.raises(InputError, match="already running"):
        pool.submit(tasks.process_id)
