from itertools import pairwise

from hypothesis import given
from hypothesis import strategies as st

from marmam_ui.charts import labels
from marmam_ui.charts.labels import Label

places = st.builds(Label, st.just("name"), st.floats(0, 300), st.floats(0, 0.25), st.just("red"), st.booleans())


@given(st.lists(places, max_size=6))
def test_names_keep_a_line_apart_and_within_the_plot_and_each_points_to_its_own_place(named):
    rows = labels.rows(named, (0, 300), (0, 0.25))
    levels = [row["level"] for row in rows]
    assert all(0 < level < 0.25 for level in levels)
    assert all(upper - lower > 0.999 * 0.25 * labels.LINE_HEIGHT for lower, upper in pairwise(levels))
    assert sorted((row["x"], row["y"]) for row in rows) == sorted((each.x, each.y) for each in named)
    assert all((row["side"] == 1) == (row["x"] <= 150) for row in rows)
