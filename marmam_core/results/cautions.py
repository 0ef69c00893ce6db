"""A warning, and those that several models share. Each function returns none or more."""

from collections.abc import Sequence
from dataclasses import dataclass

from marmam_core import phrases
from marmam_core.messages import Message, year_list
from marmam_core.seasons import OLD_SURVEY_YEARS, coming_season, today
from marmam_core.stocks.assessment import Assessment


@dataclass(frozen=True)
class Caution:
    """Code tells warnings apart by their kind, and never by their words."""

    kind: str
    message: Message
    # A few words for the stock's card, if it belongs there.
    brief: Message | None = None
    # Whether it is drawn in red.
    is_grave: bool = False

    def __str__(self) -> str:
        return str(self.message)


def is_past(assessment: Assessment) -> bool:
    return assessment.year < today().year


def age_year(assessment: Assessment) -> int:
    """Return the year in which a survey's age is counted. Figures for a year gone by would be used now."""
    return coming_season() if is_past(assessment) else assessment.year


def past_season(assessment: Assessment) -> list[Caution]:
    text = Message(
        "These figures start in {year}, which is over. They are not advice for the coming season.", year=assessment.year
    )
    return [Caution("past-season", text, Message("Not advice for the coming season."))] if is_past(assessment) else []


def assumed_catches(years: Sequence[int], text: Message) -> list[Caution]:
    brief = Message("Catches assumed for {years}.", years=year_list(years))
    return [Caution("assumed-catches", text, brief)] if years else []


def old_survey(assessment: Assessment) -> list[Caution]:
    age, years = survey_age(assessment), assessment.last_surveys().values()
    if age is None or age_year(assessment) - min(years) < OLD_SURVEY_YEARS:
        return []
    text = phrases.sentences(age, Message("From its ninth year, a survey is too old to be taken as it stands."))
    first, last = min(years), max(years)
    return [
        Caution("old-survey", text, Message("Old survey ({year}).", year=first if first == last else f"{first}–{last}"))
    ]


def survey_age(assessment: Assessment) -> Message | None:
    years, season = assessment.last_surveys(), age_year(assessment)
    first, last = min(years.values(), default=season), max(years.values(), default=season)
    if first >= season:
        return None
    if first == last:
        return Message(
            "The last survey was in {year}, {age} before {season}.", year=last, season=season, age=_years(season - last)
        )
    if len(years) > 2:
        return Message(
            "The last surveys were in {first} to {last}: in {season} they are {least} to {most} years old.",
            first=first,
            last=last,
            season=season,
            least=max(season - last, 0),
            most=season - first,
        )
    by_part = (
        Message(
            "{part}: last surveyed in {year}, {age} before {season}.",
            part=Message(part),
            year=year,
            age=_years(season - year),
            season=season,
        )
        for part, year in years.items()
        if year < season
    )
    return phrases.sentences(*by_part)


def _years(count: int) -> Message:
    return Message("1 year") if count == 1 else Message("{count} years", count=count)
