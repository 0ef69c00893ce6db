"""Names that stand beside their lines and points, in place of a legend."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import altair as alt

from marmam_ui.charts.theme import FONT_SIZE

# As shares of the plot's height, and then in pixels.
LINE_HEIGHT, LIFT = 0.085, 0.05
LEADER = 12


class Label(NamedTuple):
    """A name, and the point that it belongs to, in the units of the chart's axes."""

    text: str
    x: float
    y: float
    colour: str
    is_above: bool = True


def is_leftward(x: float, domain: tuple[float, float]) -> bool:
    """Return whether a name at `x` runs to the left. A name runs towards the wider part of the plot."""
    return x > sum(domain) / 2


def rows(labels: Sequence[Label], across: tuple[float, float], up: tuple[float, float]) -> list[dict[str, Any]]:
    """Return the data that `layers` draws: each name with its point, its height and its side.

    Each name gets a line to itself, since on a phone any two could meet.

    Args:
        labels: The names to place.
        across: The two ends of the horizontal axis.
        up: The two ends of the vertical axis.
    """
    height = up[1] - up[0]
    ordered = sorted(labels, key=lambda each: each.y + height * (LIFT if each.is_above else -LIFT))
    wanted = [(each.y - up[0]) / height + (LIFT if each.is_above else -LIFT) for each in ordered]
    return [
        {"text": each.text, "x": each.x, "y": each.y, "colour": each.colour}
        | {"level": up[0] + height * share, "side": -1 if is_leftward(each.x, across) else 1}
        for each, share in zip(ordered, _parted(wanted), strict=True)
    ]


def _parted(shares: Sequence[float]) -> list[float]:
    """Return rising shares of the plot's height, moved at least a line apart and kept within the plot."""
    parted, floor, ceiling = [], LINE_HEIGHT / 2, 1 - LINE_HEIGHT / 2
    for at, share in enumerate(shares):
        parted.append(min(max(share, floor), ceiling - LINE_HEIGHT * (len(shares) - 1 - at)))
        floor = parted[-1] + LINE_HEIGHT
    return parted


def layers() -> list[alt.Chart]:
    """Return the Altair layers that draw the data named "labels".

    A leader ties each name to its place, and a rim keeps lines out of its letters.
    """
    base = alt.Chart(alt.NamedData("labels")).encode(x="x:Q")
    leaders = base.mark_rule(x2Offset=alt.ExprRef(f"datum.side * {LEADER}"), strokeDash=[2, 2], aria=False).encode(
        y="y:Q", x2="x:Q", y2="level:Q", stroke=alt.Stroke("colour:N", scale=None)
    )
    look: dict[str, Any] = {
        "align": alt.ExprRef("datum.side < 0 ? 'right' : 'left'"),
        "dx": alt.ExprRef(f"datum.side * {LEADER + 3}"),
        "fontSize": FONT_SIZE,
        "aria": False,
    }
    named = base.encode(y="level:Q", text="text:N")
    rims = named.mark_text(stroke="white", strokeWidth=4, strokeJoin="round", **look)
    return [leaders, rims, named.mark_text(**look)]
