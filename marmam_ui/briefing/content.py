"""What a briefing is made of. Each model fills in a `Case`; `document.py` adds what all briefings share."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from marmam_core.results.result import Result
from marmam_ui.briefing.settings import Settings
from marmam_ui.charts.theme import Chart
from marmam_ui.wording.blocks import Figure, Table

R = TypeVar("R", contravariant=True)


@dataclass(frozen=True)
class Note:
    """Smaller than a paragraph."""

    text: str


@dataclass(frozen=True)
class Alert:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


@dataclass(frozen=True)
class Figures:
    items: Sequence[Figure]


@dataclass(frozen=True)
class Picture:
    """`height` is that of the plotting area, in the chart's pixels; the page's text is about 900 wide."""

    chart: Chart
    height: int = 230
    caption: str = ""


@dataclass(frozen=True)
class Pair:
    """Two blocks side by side; `share` of the width goes to the left one."""

    left: "Block"
    right: "Block"
    share: float = 0.5


@dataclass(frozen=True)
class Markup:
    """For the take-home file only: HTML that `marmam_ui.charts` has drawn and escaped."""

    html: str


@dataclass(frozen=True)
class Slider:
    """For the take-home file only: what take_home.js needs."""

    data: dict[str, Any]


Block = str | Note | Alert | Bullets | Figures | Table | Picture | Pair | Markup | Slider


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Case:
    """One model's part of a briefing."""

    # Its warnings are placed by `document.py`, so that no model's briefing can leave one out.
    result: Result[Any, Any]
    question: str
    # Stands out at the top, above the basis of the fit.
    answer: str
    sections: Sequence[Section]
    assumptions: Sequence[str]
    # What the board can tick.
    options: Sequence[str]
    # What `marmam report` needs to give the same figures, besides the stock and the request's `numbers`.
    arguments: Sequence[str]
    # What must be read before the answer, and after it.
    lead: Sequence[Block] = ()
    after_answer: Sequence[Block] = ()
    after_warnings: Sequence[Block] = ()
    # The model's own checks and cautions, beside the sampler's checks and the stock's caveats.
    checks: Sequence[Block] = ()
    cautions: Sequence[str] = ()
    # For a model without a fit, the seed of its simulations.
    seed: int | None = None
    # Stands in place of the box for a decision, if there is none to make.
    nothing_to_sign: str = ""
    # The text shrinks to fit this many.
    most_pages: int = 3
    # The main results unrounded, for `--json`.
    results: dict[str, Any] = field(default_factory=dict)


class Writer(Protocol[R]):
    """A model's `briefing/writer.py`. `R` is its result."""

    def read(self, fit: Any, saved: Any, given: Settings, /) -> Any:
        """Return the request that a command's settings spell. `saved` is that of a saved file's record."""

    def page_settings(self, fit: Any, saved: Any, /) -> dict[str, str]:
        """Return those with which the model's page opens, where they are not a command's defaults."""

    def case(self, result: R, /) -> Case: ...

    def take_home(self, result: R, /) -> dict[str, Case]:
        """Return the cases of the take-home file by name: the chosen one, then the model's presets."""
