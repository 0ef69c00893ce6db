import pytest

from benchmarks.server import RestartableServer
from benchmarks.walk import RUNS, Walk

STEPS, SEED = sum(map(len, RUNS)), 0


@pytest.mark.slow
def test_after_each_step_of_a_random_walk_the_page_equals_a_fresh_visit(browser):
    with (
        browser.new_context(viewport={"width": 1400, "height": 1000}, locale="en-CA") as context,
        RestartableServer() as server,
    ):
        steps = list(Walk(context, server, SEED).steps(STEPS))
    assert [step for step in steps if step.faults] == []
    assert len({step.address for step in steps}) > STEPS / 3
