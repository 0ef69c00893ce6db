"""An objective and a chance for a country or a stock. The source leaves both to managers, and gives one example."""

from collections.abc import Sequence
from typing import Literal, Self, get_args

from pydantic import model_validator

from marmam_core.allocation.parts import SummerStock
from marmam_core.messages import InputError, Message, require_known, require_probability
from marmam_core.stocks.definition import Definition

Aim = Literal["paper", "grow-below-80", "increase"]
PAPER: Aim = "paper"
# Our own objectives add to the source's: below this share of carrying capacity, a stock must grow from its baseline.
GROWTH_LEVELS: dict[Aim, float] = {"grow-below-80": 0.8, "increase": float("inf")}


def require_aim(name: str) -> Aim:
    """Return the objective of this name, or raise `InputError`."""
    aims: tuple[Aim, ...] = get_args(Aim)
    return aims[require_known(name, aims, Message("There is no objective named {name}. Choose from: {known}."))]


class Goal(Definition):
    """The objective and the chance that are chosen for one country or stock, whose id is `subject`.

    What a stock leaves unset is its country's, and what a country leaves unset is the plan's.
    """

    subject: str
    aim: Aim | None = None
    chance: float | None = None

    @model_validator(mode="after")
    def _check_chance(self) -> Self:
        if self.chance is not None:
            require_probability(self.chance)
        return self

    @classmethod
    def parse(cls, subject: str, text: str) -> Self:
        """Read a country's or a stock's goal from text such as `increase`, `0.8` or `increase:0.8`."""
        aim, _colon, chance = text.partition(":") if text[:1].isalpha() else ("", "", text)
        try:
            number = float(chance) if chance or not aim else None
        except ValueError:
            raise InputError(
                "{name} must be a number, such as 12 or 0.5, not {text}.", name=subject, text=chance
            ) from None
        return cls(
            subject=subject,
            aim=require_aim(aim) if aim else None,
            chance=number if number is None else require_probability(number),
        )

    @property
    def text(self) -> str:
        """The goal as `parse` reads it. Empty if it sets nothing."""
        return ":".join(str(part) for part in (self.aim, self.chance) if part)


def country_id(stock: SummerStock) -> str:
    """Return the id of a stock's country: its name in lower case, with hyphens for spaces."""
    return "-".join(stock.country.lower().split())


def subjects(stocks: Sequence[SummerStock]) -> dict[str, str]:
    """Return the name of all that can have a goal, by id: the countries, then the stocks."""
    return {country_id(each): each.country for each in stocks} | {each.id: each.name for each in stocks}


def merged(*goals: Goal) -> tuple[Goal, ...]:
    """Return one goal for each subject, sorted by subject.

    A later goal replaces an earlier one for the same subject, and an empty one takes it out.
    """
    return tuple(goal for _subject, goal in sorted({goal.subject: goal for goal in goals}.items()) if goal.text)


def resolve(stocks: Sequence[SummerStock], goals: Sequence[Goal], chance: float) -> list[tuple[Aim, float]]:
    """Return each stock's objective, and the chance that it must have. `chance` applies where no goal sets one."""
    known, unknown = subjects(stocks), Message("There is no country or stock named {name}. Choose from: {known}.")
    for goal in goals:
        require_known(goal.subject, known, unknown)
    by_subject, found = {goal.subject: goal for goal in goals}, []
    for stock in stocks:
        own = [by_subject[name] for name in (stock.id, country_id(stock)) if name in by_subject]
        aim = next((goal.aim for goal in own if goal.aim), PAPER)
        required = next((goal.chance for goal in own if goal.chance), chance)
        found.append((aim, required))
    return found
