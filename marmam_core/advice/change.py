"""Why a limit changed, as steps that add up to the difference."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from marmam_core.advice.tags import whole_limit
from marmam_core.messages import Message

Cause = Literal["method", "catches-and-time", "surveys-and-priors", "choices"]


@dataclass(frozen=True)
class Step:
    """One cause, applied on top of those before it."""

    cause: Cause
    # What changed, to stand in a sentence: "the new survey".
    what: Message
    before: float
    after: float

    @property
    def change(self) -> float:
        """How far this cause moves the limit, in animals a year. A fall is negative."""
        return self.after - self.before

    @property
    def whole_change(self) -> int:
        """The change between the limits as they are quoted, so that the rounded steps add up too."""
        return whole_limit(self.after) - whole_limit(self.before)


@dataclass(frozen=True)
class LimitChange:
    """The steps from one year's limit to another's.

    They always come in one order: method, catches and time, surveys and priors, choices.
    """

    before_year: int
    after_year: int
    steps: tuple[Step, ...]

    @classmethod
    def through(
        cls, before_year: int, after_year: int, limits: Sequence[float], news: Message, has_deaths: bool = False
    ) -> "LimitChange":
        """Build it from five limits: the earlier one, then the limit after each step. `news` names the third step."""
        causes: dict[Cause, Message] = {
            "method": Message("our own calculation"),
            "catches-and-time": Message("catches, other deaths and time")
            if has_deaths
            else Message("catches and time"),
            "surveys-and-priors": news,
            "choices": Message("the choices made"),
        }
        steps = zip(causes, causes.values(), limits[:-1], limits[1:], strict=True)
        return cls(before_year, after_year, tuple(Step(*step) for step in steps))

    @property
    def before(self) -> float:
        """The earlier limit, in animals a year."""
        return self.steps[0].before

    @property
    def after(self) -> float:
        """The later limit, in animals a year."""
        return self.steps[-1].after

    def summary(self) -> dict[str, Any]:
        """Return it as the commands print it with `--json`."""
        return {
            "before": {"year": self.before_year, "limit": self.before},
            "after": {"year": self.after_year, "limit": self.after},
            "steps": [{"cause": step.cause, "change": step.change} for step in self.steps],
        }


def news_between(
    before: Sequence[object], after: Sequence[object], has_other_priors: bool, has_other_catches: bool = False
) -> Message:
    """Name what sets two fits apart. `before` and `after` are their surveys."""
    added, dropped = set(after) - set(before), set(before) - set(after)
    news = []
    if dropped:
        news.append(Message("the changes to the surveys"))
    elif added:
        news.append(Message("the new survey") if len(added) == 1 else Message("the new surveys"))
    if has_other_priors:
        news.append(Message("the changes to the priors"))
    if has_other_catches:
        news.append(Message("the corrected catches"))
    return Message("{value}", value=tuple(news)) if news else Message("sampling afresh")
