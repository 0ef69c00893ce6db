"""The values that take the place of data that the paper does not print."""

from typing import Self

from pydantic import Field, model_validator

from marmam_core.messages import Message, require_between, require_positive
from marmam_core.stocks.definition import Definition

# Each stand-in's name, and the range of its centre.
STAND_INS = {
    "initial_abundance": (Message("Abundance in the first year"), 100, 20_000),
    "early_survey": (Message("Abundance at the first survey"), 100, 20_000),
    "historical_capacity": (Message("Abundance before the hunt"), 5000, 30_000),
    "dystocia_hazard": (Message("Log hazard of birth complications (γZ)"), 0, 9),
    "dystocia_sd": (Message("Yearly variation in birth complications (σZ)"), 0.01, 3),
    "crowding_rise": (Message("Log rise in crowding since the hunt (θ)"), 0.01, 2),
    "grey_detection": (Message("Detection of grey animals (ψ2)"), 0.1, 0.99),
    "temperature_effect": (Message("Effect of temperature on the young (β)"), -2, 2),
    "whitening_age": (Message("Age at which half are white"), 5, 30),
}


class Belief(Definition):
    """A mean and standard deviation; for the two recent abundances, a median and the deviation of the logarithm."""

    centre: float
    spread: float


class StandIns(Definition):
    """The beliefs that take the place of unprinted data. `STAND_INS` has the title and range of each."""

    initial_abundance: Belief
    early_survey: Belief
    early_survey_year: int
    historical_capacity: Belief
    dystocia_hazard: Belief
    dystocia_sd: Belief
    crowding_rise: Belief
    grey_detection: Belief
    temperature_effect: Belief
    whitening_age: Belief
    temperature_sd: float = Field(gt=0)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name, (title, low, high) in STAND_INS.items():
            belief = getattr(self, name)
            require_between(belief.centre, low, high, title)
            spread = Message("The spread of “{name}”", name=title)
            require_positive(belief.spread, spread)
            widest = {
                "initial_abundance": 1.0,
                "early_survey": 1.0,
                "grey_detection": round(0.9 * abs(belief.centre * (1 - belief.centre)) ** 0.5, 3),
            }
            require_between(belief.spread, 0, widest.get(name, high - low), spread)
        return self
