"""What the papers are made of. Each model fills in an `Answer` and a `Case`, and `papers.py` lays them out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

from marmam_core.management.book import Book
from marmam_core.results.result import Result
from marmam_ui.briefing.settings import Settings
from marmam_ui.charts.theme import Chart
from marmam_ui.wording.blocks import Figure, Table
from marmam_ui.wording.glance import Glance

R = TypeVar("R", contravariant=True)


@dataclass(frozen=True)
class Note:
    """A remark in smaller type than a paragraph."""

    text: str


@dataclass(frozen=True)
class Alert:
    """A warning that stands out from the text. An empty one is left out."""

    text: str


@dataclass(frozen=True)
class Lead:
    """The one number, and the sentences that go with it."""

    figure: Figure
    sentences: Sequence[str] = ()


@dataclass(frozen=True)
class Headline:
    """A key sentence, set more strongly than a paragraph."""

    text: str


@dataclass(frozen=True)
class Doubts:
    """The list under the heading “What is in doubt”."""

    items: Sequence[str]


@dataclass(frozen=True)
class Quote:
    """Someone's own words, and who gave them."""

    text: str
    given_by: str


@dataclass(frozen=True)
class Blank:
    """A place for what only the board can write. On paper it has so many lines."""

    prompt: str
    lines: int = 1


@dataclass(frozen=True)
class Ticks:
    """Choices, each with an empty box for the board to tick."""

    items: Sequence[str]


@dataclass(frozen=True)
class Command:
    """A shell command, already broken into lines."""

    lines: Sequence[str]


@dataclass(frozen=True)
class Bullets:
    """A bulleted list. Empty items are left out."""

    items: Sequence[str]


@dataclass(frozen=True)
class Figures:
    """Several headline numbers, shown together."""

    items: Sequence[Figure]


@dataclass(frozen=True)
class Picture:
    """A chart with its caption, which is by default the chart's own description.

    `height` is that of the plotting area, in the chart's pixels; the page's text is about 900 wide.
    """

    chart: Chart
    height: int = 230
    caption: str = ""
    has_legend: bool = True


@dataclass(frozen=True)
class Pair:
    """Two blocks side by side; `share` of the width goes to the left one."""

    left: "Block"
    right: "Block"
    share: float = 0.5


@dataclass(frozen=True)
class Markup:
    """HTML that `marmam_ui.charts` has drawn and escaped. Only the take-home file can hold it."""

    html: str


@dataclass(frozen=True)
class Slider:
    """The data from which take_home.js draws a slider. Only the take-home file can hold it."""

    data: dict[str, Any]


Text = str | Note | Alert | Lead | Headline | Doubts | Quote | Blank | Ticks | Command | Bullets
Block = Text | Figures | Table | Picture | Pair | Markup | Slider


@dataclass(frozen=True)
class Section:
    """Blocks under one heading. An empty title gives no heading."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Paper:
    """A whole document, for any renderer. A section may have no title."""

    title: str
    subtitle: str
    footer: str
    # On paper, the text shrinks through `text_sizes`, in points, until the front fits one page.
    front: Sequence[Section]
    body: Sequence[Section] = ()
    appendix: Sequence[Section] = ()
    text_sizes: Sequence[float] = (11, 10.5, 10, 9.5, 9)


@dataclass(frozen=True)
class RecordOrigin:
    """Whose record a paper comes from."""

    sentence: str
    # Where the figures lag behind that record.
    warnings: Sequence[str] = ()
    revision: str | None = None
    # What the command that reproduces the paper calls the saved file.
    saved_as: str = "FILE.marmam"
    # That record's decisions and observations; and the board's own, which alone can put a limit in force.
    book: Book = field(default_factory=Book)
    board: Book | None = None


@dataclass(frozen=True)
class Answer:
    """What can be read aloud in a minute. Every page and paper for a board begins with it."""

    result: Result[Any, Any]
    glance: Glance
    sentences: Sequence[str]
    doubts: Sequence[str]
    picture: Picture
    # What a board asks next.
    more: Sequence[Section] = ()
    # What hunters have seen, the newest first: their words, and who gave them.
    seen: Sequence[Quote] = ()


@dataclass(frozen=True)
class Case:
    """One model's part of a briefing: what the chosen options or scenario lead to."""

    # Its warnings are placed by `papers.py`, so that no model's briefing can leave one out.
    result: Result[Any, Any]
    question: str
    # It names the scenario, and gives the figure with no change.
    headline: str
    # What stands with it on the first page.
    options: Sequence[Block]
    # What the board can tick. Empty if there is nothing to decide.
    choices: Sequence[str]
    assumptions: Sequence[str]
    # What `marmam report` needs to give the same figures, besides the stock and the request's `numbers`.
    arguments: Sequence[str]
    sections: Sequence[Section] = ()
    appendix: Sequence[Section] = ()
    # For the take-home file only, after the plain answer.
    interactive: Sequence[Block] = ()
    # The model's own checks and cautions, beside the sampler's checks and the stock's caveats.
    checks: Sequence[Block] = ()
    cautions: Sequence[str] = ()
    # For a model without a fit, the seed of its simulations.
    seed: int | None = None
    # The main results unrounded, for `--json`.
    results: dict[str, Any] = field(default_factory=dict)


class Writer(Protocol[R]):
    """A model's `briefing/writer.py`. `R` is its result."""

    def read(self, fit: Any, saved: Any, given: Settings, /) -> Any:
        """Return the request that a command's settings spell. `saved` is that of a saved file's record."""

    def page_settings(self, fit: Any, saved: Any, /) -> dict[str, str]:
        """Return the settings with which the model's page opens, where they are not a command's defaults."""

    def answer(self, result: R, tags: Mapping[str, int] | None = None, /) -> Answer:
        """Return the plain answer. With the tags of a limit in force, it says where they lead."""

    def case(self, result: R, /) -> Case:
        """Return the model's part of a briefing on this result."""

    def take_home(self, result: R, /) -> dict[str, Case]:
        """Return the cases of the take-home file by name: the chosen one, then the model's presets."""


def is_empty(block: Block) -> bool:
    """Return whether a block has no words to show.

    Wording functions give an empty text for what does not apply.
    """
    match block:
        case str(text) | Note(text) | Alert(text) | Headline(text):
            return not text.strip()
        case Bullets(items) | Doubts(items) | Ticks(items):
            return not any(items)
    return False


def filled(sections: Sequence[Section]) -> list[Section]:
    """Return the sections that have something to say, without their empty blocks."""
    kept = (Section(each.title, [block for block in each.blocks if not is_empty(block)]) for each in sections)
    return [each for each in kept if each.blocks]
