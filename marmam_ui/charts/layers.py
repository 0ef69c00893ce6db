"""What a trajectory chart holds, apart from how a screen or a PDF draws it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

# Paper has no tooltips, so a level must not share its colour with an option.
INK = "#222222"


@dataclass(frozen=True)
class Layer:
    """One band, line, level, set of points or set of bars.

    Each row is a year and a value, then the two ends of a band or an interval.
    """

    kind: Literal["band", "line", "level", "points", "bars"]
    name: str
    colour: str
    rows: Sequence[Sequence[float]]
    # A dash or a marker, by Plotly's name for it.
    style: str = "solid"
    opacity: float = 1.0

    @property
    def is_filled(self) -> bool:
        """Whether it is solid colour: a band, bars, or points whose marker is not open."""
        return self.kind in ("band", "bars") or (self.kind == "points" and not self.style.endswith("-open"))

    @property
    def symbol(self) -> str:
        """Its Vega-Lite shape: the points' marker, or in the legend a square for an area and a stroke for a line."""
        if self.kind == "points":
            return self.style.removesuffix("-open")
        return "square" if self.is_filled else "M-2.2,0H2.2"
