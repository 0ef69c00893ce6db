import pytest

from benchmarks.link import Link
from benchmarks.server import RestartableServer
from benchmarks.slow_walk import MOVES, SlowWalk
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


@pytest.mark.slow
def test_on_a_slow_link_the_page_the_store_and_a_file_hold_all_that_was_typed_and_saved(browser):
    with (
        browser.new_context(viewport={"width": 1400, "height": 1000}, locale="en-CA") as context,
        RestartableServer() as server,
        Link(server.address, SEED) as link,
    ):
        walk = SlowWalk(context, server, link, SEED)
        walk.type_the_table()
        assert walk.faults() == [] and sum(len(row[1:]) for row in walk.saved.catches) == 32
        assert set(walk.steps(len(MOVES) + 5)) == set(MOVES)
        assert walk.faults() == []
