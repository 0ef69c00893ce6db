"""The part of a record that follows the meeting: decisions, landings, moves of tags, other deaths and observations."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import AfterValidator, Field, model_validator

from marmam_core.advice.reference import Zone
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.management.ledger import RESERVE, Entry, Move, Season, carry_under, ledger, require_rule
from marmam_core.messages import InputError
from marmam_core.stocks.definition import Definition, unless_unset

MAX_SEASONS, MAX_HOLDERS, MAX_NAME, MAX_WORDS = 20, 200, 80, 4000

Year = Annotated[int, Field(ge=1000, le=9999)]
Animals = Annotated[int, Field(ge=0, le=MAX_CATCH)]
Name = Annotated[str, Field(max_length=MAX_NAME)]
Words = Annotated[str, Field(max_length=MAX_WORDS)]
# A limit that the minister has varied is recorded as a decision of its own, with the answer "varied".
Reply = Literal["accepted", "varied", "rejected"]


class AdviceThen(Definition):
    """The advice as it stood on the day of a decision. Its revision gives all the rest."""

    season: Year
    # Landed a year. None if there was no figure.
    limit: Animals | None = None
    abundance: float | None = None
    zone: Zone | None = None
    last_survey: Year | None = None
    revision: Name | None = None


class Decision(Definition):
    """A limit on the landed catch of each season, and the tags as they were issued. It is never changed."""

    date: datetime.date
    first_season: Year
    last_season: Year
    limit: Animals
    # By holder, the reserve among them. They add up to the limit.
    tags: dict[Name, Animals] = Field(max_length=MAX_HOLDERS)
    carry_over: Annotated[str, AfterValidator(require_rule)] = "none"
    pays_back: bool = True
    objective: Words = ""
    reasons: Words = ""
    advice: AdviceThen
    # In a mixed hunt: the part of each holder's landings that was counted as from this stock, on the day.
    shares: dict[Name, Annotated[float, Field(ge=0, le=1)]] = unless_unset({})

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 1 <= len(self.seasons) <= MAX_SEASONS:
            raise InputError("A decision covers from 1 to {limit} seasons, the first one first.", limit=MAX_SEASONS)
        if sum(self.tags.values()) != self.limit:
            raise InputError("The tags and the reserve must add up to the limit.")
        return self

    @property
    def seasons(self) -> range:
        """The years that the decision covers."""
        return range(self.first_season, self.last_season + 1)

    def from_stock(self, landed: Mapping[str, float]) -> float:
        """Return how many of these landings, by holder, count as from this stock."""
        return count_tags(self.shares, landed)


def count_tags(shares: Mapping[str, float], landed: Mapping[str, float]) -> float:
    """Return the part of some tags or landings that comes from this stock. A reserve may go to the dearest hunt."""
    dearest = max(shares.values(), default=1)
    return float(sum(each * shares.get(name, dearest) for name, each in landed.items()))


class MinistersAnswer(Definition):
    """The minister's answer to a decision.

    `decision` is that decision's place in `Book.decisions`. The latest answer to a decision is the one that counts.
    """

    decision: int = Field(ge=0)
    date: datetime.date
    reply: Reply
    words: Words = ""


class Landing(NamedTuple):
    """One row of the log of landings: the animals that a holder landed, with the date and tag if they are known."""

    season: Year
    date: datetime.date | None
    community: Name
    landed: Animals
    tag: Name = ""


class Transfer(NamedTuple):
    """A move of tags from one holder to another within a season."""

    season: Year
    giver: Name
    taker: Name
    tags: Animals


class OtherDeaths(NamedTuple):
    """Animals that died outside the hunt in a year. `part` is a summer stock, or empty for a stock modelled whole."""

    part: Name
    year: Year
    animals: Animals
    cause: Name = ""


class Observation(Definition):
    """What a hunter has seen, in their own words. It never enters a model."""

    date: datetime.date
    words: Words
    given_by: Name
    may_be_published: bool = False


class Book(Definition):
    """A board's decisions and the minister's answers, and what was then landed, moved, found dead and seen."""

    decisions: tuple[Decision, ...] = ()
    answers: tuple[MinistersAnswer, ...] = ()
    landings: tuple[Landing, ...] = ()
    transfers: tuple[Transfer, ...] = ()
    other_deaths: tuple[OtherDeaths, ...] = ()
    observations: tuple[Observation, ...] = ()

    def answer_to(self, decision: Decision) -> MinistersAnswer | None:
        """Return the minister's latest answer to one of the book's decisions, or None if there is none yet."""
        place = max(at for at, each in enumerate(self.decisions) if each is decision or each == decision)
        return next((each for each in reversed(self.answers) if each.decision == place), None)

    @property
    def standing(self) -> dict[int, Decision]:
        """The decision for each season that has one, in order: the latest that covers it and was not rejected."""
        replies = {each.decision: each.reply for each in self.answers}
        kept = (each for at, each in enumerate(self.decisions) if replies.get(at) != "rejected")
        return dict(sorted({year: each for each in kept for year in each.seasons}.items()))

    @property
    def published_observations(self) -> list[Observation]:
        """The observations that may be published, the newest first."""
        return sorted((each for each in self.observations if each.may_be_published), key=lambda each: each.date)[::-1]

    def logged(self) -> dict[int, Counter[str]]:
        """Return the landings by season, then holder."""
        found = defaultdict[int, Counter[str]](Counter)
        for each in self.landings:
            found[each.season][each.community] += each.landed
        return found

    def ledger(self, closed: Mapping[int, Mapping[str, float]]) -> list[Entry]:
        """Return the entries of every season from the first decided to the last.

        `closed` has the catches of the closed seasons by holder. They take the place of the landings that were logged,
        so that a catch corrected later is corrected here too.
        """
        standing, logged, seasons = self.standing, self.logged(), []
        for year in range(min(standing, default=1), max(standing, default=0) + 1):
            decision = standing.get(year)
            landed = dict(logged.get(year, {})) | {name: round(each) for name, each in closed.get(year, {}).items()}
            seasons.append(
                Season(
                    year,
                    decision.tags if decision else {},
                    {name: each for name, each in landed.items() if each and decision and name != RESERVE},
                    [Move(*each[1:]) for each in self.transfers if each.season == year],
                    carry_under(decision.carry_over, year - decision.first_season) if decision else "nothing",
                    decision.pays_back if decision else True,
                    is_open=year not in closed,
                )
            )
        return ledger(seasons)
