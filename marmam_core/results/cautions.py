"""A warning, and those that several models share. Each function returns none or more."""

from collections.abc import Sequence
from dataclasses import dataclass

from marmam_core import catalogue, phrases
from marmam_core.messages import Message, year_list
from marmam_core.seasons import OLD_SURVEY_YEARS, coming_season, today
from marmam_core.stocks.assessment import Assessment


@dataclass(frozen=True)
class Caution:
    """A warning that goes with a result. Code tells warnings apart by their kind, and never by their words."""

    kind: str
    message: Message
    # One short line that says what to do, for the stock's card and a board's first page.
    brief: Message | None = None
    # Whether it is drawn in red.
    is_grave: bool = False

    def __str__(self) -> str:
        return str(self.message)

    @property
    def in_short(self) -> Message:
        """The brief form, or the whole message if there is none."""
        return self.brief or self.message


def is_past(assessment: Assessment) -> bool:
    """Return whether the figures are for a calendar year that is over."""
    return assessment.year < today().year


def age_year(assessment: Assessment) -> int:
    """Return the year in which a survey's age is counted. Figures for a year gone by would be used now."""
    return coming_season() if is_past(assessment) else assessment.year


def past_season(assessment: Assessment) -> list[Caution]:
    """Warn if the figures are for a year that is over."""
    text = Message(
        "These figures start in {year}, which is over. They are not advice for the coming season.", year=assessment.year
    )
    return [Caution("past-season", text, Message("Not advice for the coming season."))] if is_past(assessment) else []


def assumed_catches(years: Sequence[int], text: Message) -> list[Caution]:
    """Warn, in the words of `text`, if there are any years whose catches are assumed."""
    brief = Message("Catches for {years} are assumed: enter the real ones.", years=year_list(years))
    return [Caution("assumed-catches", text, brief)] if years else []


def old_survey(assessment: Assessment) -> list[Caution]:
    """Warn if the last survey of any part is `OLD_SURVEY_YEARS` old or more."""
    age, years = survey_age(assessment), assessment.last_surveys().values()
    if age is None or age_year(assessment) - min(years) < OLD_SURVEY_YEARS:
        return []
    text = phrases.sentences(age, Message("From its ninth year, a survey is too old to be taken as it stands."))
    first, last = min(years), max(years)
    brief = Message("The last survey was in {year}, so a new one is due.", year=last)
    if first != last:
        brief = Message("The last surveys were in {first} to {last}, so new ones are due.", first=first, last=last)
    return [Caution("old-survey", text, brief)]


def later_counts(assessment: Assessment) -> list[Caution]:
    """Warn of each count that is known of, until a fit has a survey from its year or later."""
    known, last = catalogue.stock_place(assessment.stock.info.id).later_counts, assessment.last_surveys()
    unfitted = (each for each in known if last.get(each.part, each.year) < each.year)
    return [Caution("later-count", Message(each.note), Message(each.brief)) for each in unfitted]


def survey_age(assessment: Assessment) -> Message | None:
    """Return a sentence on how old the last surveys are. None if no part's is from before `age_year`."""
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
