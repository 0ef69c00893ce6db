"""One survey of a stock."""

from collections.abc import Sequence
from typing import Self, TypeVar

from pydantic import ConfigDict, model_validator

from marmam_core.advice.pbr import MAX_ABUNDANCE
from marmam_core.advice.uncertainty import require_cv
from marmam_core.messages import InputError, Message, require_between, require_positive
from marmam_core.stocks.definition import Definition, unless_unset


class Survey(Definition):
    """An estimate of the number of animals, or a relative index of it.

    Attributes:
        year: When the survey was made.
        estimate: The number of animals, or the value of the index.
        cv: Its coefficient of variation, with 25% written 0.25. Zero for an index that states none.
        is_index: Whether it is a relative index, and not a count of the whole stock.
        series: Which index it belongs to, where there are several.
        shares_error: In a surplus-production fit, whether one error that is estimated for all surveys so marked
            takes the place of its own CV.
    """

    # So that the check below, with its clearer message, is the one that refuses NaN.
    model_config = ConfigDict(allow_inf_nan=True)

    year: int
    estimate: float
    # Zero for an index that states none. The extra survey error is then all its error.
    cv: float
    is_index: bool = False
    # Which index it belongs to, where there are several.
    series: str = unless_unset("")
    # In a surplus-production fit: whether its error is the one estimated for all surveys so marked, and not its own CV.
    shares_error: bool = unless_unset(False)

    @model_validator(mode="after")
    def _check_numbers(self) -> Self:
        estimate = Message("The estimate of the {year} survey", year=self.year)
        require_between(require_positive(self.estimate, estimate), 0, MAX_ABUNDANCE, estimate)
        if self.cv != 0 or not self.is_index:
            require_positive(self.cv, Message("The coefficient of variation of the {year} survey", year=self.year))
        require_cv(self.cv)
        return self


S = TypeVar("S", bound=Survey)


def informative(surveys: Sequence[S]) -> list[S]:
    """Return the surveys that can stand as a stock's latest, or all of them if none can.

    One whose standard error exceeds its estimate is fitted like any other. But it says too little to make the
    evidence new, so it must not reset the age of the last survey, move the baseline or set a PBR.
    """
    return [each for each in surveys if each.cv <= 1 or each.shares_error] or list(surveys)


def require_survey_year(year: int, first: int, last: int) -> None:
    """Raise `InputError` unless a survey's year is from `first` to `last`, both included."""
    if not first <= year <= last:
        raise InputError(
            "A survey's year must be from {first} to {last}, not {year}.", first=first, last=last, year=year
        )
