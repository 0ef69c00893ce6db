"""What a trajectory chart holds, apart from how a screen or a PDF draws it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

# Paper has no tooltips, so a level must not share its colour with an option.
INK = "#222222"


@dataclass(frozen=True)
class Layer:
    """Each row is a year and a value, then the two ends of a band or an interval."""

    kind: Literal["band", "line", "level", "points", "bars"]
    name: str
    colour: str
    rows: Sequence[Sequence[float]]
    # A dash or a marker, by Plotly's name for it.
    style: str = "solid"
    opacity: float = 1.0

    @property
    def is_filled(self) -> bool:
        return self.kind in ("band", "bars") or (self.kind == "points" and not self.style.endswith("-open"))

    @property
    def symbol(self) -> str:
        if self.kind == "points":
            return self.style.removesuffix("-open")
        return "square" if self.is_filled else "M-2.2,0H2.2"
