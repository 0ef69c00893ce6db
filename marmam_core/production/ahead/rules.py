"""What a board chooses for a closed-loop test: its rules, its surveys, and the ways in which it may be wrong."""

from dataclasses import dataclass, field
from typing import Annotated, Literal, Self, get_args

from pydantic import Field

from marmam_core import phrases
from marmam_core.advice.objective import require_horizon
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE
from marmam_core.advice.risk import require_catch
from marmam_core.advice.uncertainty import MAX_CV, require_cv
from marmam_core.messages import InputError, Message, require_between, require_known

Kind = Literal["constant", "survey-pbr", "model-pbr", "objective"]
PBR_KINDS: tuple[Kind, ...] = ("survey-pbr", "model-pbr")
KIND_NAMES: dict[Kind, Message] = {
    "model-pbr": Message("Follow the model"),
    "survey-pbr": Message("Follow the survey"),
    "objective": Message("Follow the objective"),
    "constant": Message("Constant catch"),
}
MAX_RULES = 4
MAX_SURVEY_INTERVAL = 25
MAX_LAG = 10
CV_RANGE = (0.02, MAX_CV)
CHANGE_RANGE = (0.01, 1.0)
BIAS_RANGE = (0.1, 10.0)


@dataclass(frozen=True)
class Rule:
    """A harvest rule: how the limit is set after each survey.

    Attributes:
        kind: "constant" for a fixed catch, "survey-pbr" for the TALC of the latest survey alone, "model-pbr" for the
            TALC of the updated model, or "objective" for the largest catch that meets the objective.
        amount: The landed catch of "constant", or the recovery factor of a PBR rule, which by default is the stock's.
        max_change: The share by which the limit may rise or fall at once. None sets no cap.
    """

    kind: Kind = "survey-pbr"
    amount: float | None = None
    max_change: float | None = None

    def __post_init__(self) -> None:
        require_known(self.kind, get_args(Kind), Message("There is no rule named {name}. Choose from: {known}."))
        if self.kind == "constant":
            if self.amount is None:
                raise InputError("A constant catch needs its number, as in constant:150.")
            require_catch(self.amount)
        elif self.amount is not None:
            if self.kind == "objective":
                raise InputError("The rule “objective” takes no number.")
            require_between(self.amount, *RECOVERY_FACTOR_RANGE, Message("The recovery factor"))
        if self.max_change is not None:
            require_between(self.max_change, *CHANGE_RANGE, Message("The share by which the limit may change"))

    @classmethod
    def named(cls, name: str, max_change: float | None = None) -> Self:
        """Return the rule that a name spells, such as `constant:150`, `survey-pbr` or `model-pbr:0.5`."""
        kind, _colon, amount = name.partition(":")
        try:
            return cls(kind, float(amount) if amount else None, max_change)  # type: ignore[arg-type]
        except ValueError:
            raise InputError(
                "{name} must be a number, such as 12 or 0.5, not {text}.", name=kind, text=amount
            ) from None

    @property
    def name(self) -> str:
        """The kind and its amount, as `named` reads them."""
        return self.kind if self.amount is None else f"{self.kind}:{self.amount:.12g}"

    def title(self, usual_factor: float) -> Message:
        """Return the rule in words. `usual_factor` is the stock's recovery factor."""
        if self.kind == "constant":
            return Message("{catch} a year, whatever the surveys say", catch=float(self.amount or 0))
        details = []
        if self.kind in PBR_KINDS:
            details.append(Message("recovery factor {factor}", factor=float(self.amount or usual_factor)))
        if self.max_change:
            details.append(Message("changes of at most {share}", share=phrases.percent(self.max_change)))
        return (
            Message("{name} ({details})", name=KIND_NAMES[self.kind], details=tuple(details))
            if details
            else KIND_NAMES[self.kind]
        )

    @property
    def uses_model(self) -> bool:
        """Whether the rule updates the model after each survey, which takes a particle filter."""
        return self.kind in ("model-pbr", "objective")


@dataclass(frozen=True)
class Schedule:
    """The length of a closed-loop test, and its surveys. One is flown in the season, and then at an interval.

    Attributes:
        years: The number of years that are simulated.
        survey_every: The years from one survey to the next.
        survey_cv: Each survey's coefficient of variation, as a fraction.
        lag: The years from a survey to the limit that it sets.
    """

    years: int = 50
    survey_every: int = 5
    survey_cv: float = 0.25
    # A record holds the lag only when it is used.
    lag: Annotated[int, Field(exclude_if=lambda lag: lag == 0)] = 0

    def __post_init__(self) -> None:
        require_horizon(self.years)
        require_between(self.survey_every, 1, MAX_SURVEY_INTERVAL, Message("The number of years between surveys"))
        require_horizon(self.survey_every)
        require_survey_cv(self.survey_cv)
        require_between(self.lag, 0, MAX_LAG, Message("The number of years from a survey to its limit"))
        require_horizon(self.lag or 1)  # for a whole number

    @property
    def survey_years(self) -> range:
        """The years with a survey, counted from the season as 0."""
        return range(0, self.years, self.survey_every)

    @property
    def limit_years(self) -> list[int]:
        """The years in which a limit is set, counted from the season as 0.

        With a lag, the first is set before any new survey is known.
        """
        return sorted({0, *range(int(self.lag), self.years, self.survey_every)})


@dataclass(frozen=True)
class Stress:
    """How the truth differs from what every rule believes.

    Attributes:
        survey_bias: What surveys count, as a multiple of the truth.
        catch_factor: What is landed, as a multiple of the reported catch.
        growth_factor: The true maximum growth rate, as a share of the fitted one.
        capacity_left: The share of the carrying capacity that is left after `CAPACITY_YEARS` of steady fall.
        die_off: The share of the stock that dies at once, in the year `DIE_OFF_YEAR` after the season.
    """

    survey_bias: float = 1.0
    catch_factor: float = 1.0
    growth_factor: float = 1.0
    capacity_left: float = 1.0
    die_off: float = 0.0

    def __post_init__(self) -> None:
        require_between(self.survey_bias, *BIAS_RANGE, Message("The surveys' bias"))
        require_between(self.catch_factor, *BIAS_RANGE, Message("The true catch for each one reported"))
        require_between(self.growth_factor, 0, 1, Message("The share of the growth rate that is left"))
        require_between(self.capacity_left, 0.1, 1, Message("The share of the carrying capacity that is left"))
        require_between(self.die_off, 0, 1, Message("The share that dies"))


CAPACITY_YEARS, DIE_OFF_YEAR = 50, 5
AS_BELIEVED = Stress()
# The factors of two are Wade's (1998). The other two sizes are our assumption.
TRIALS = {
    "base": AS_BELIEVED,
    "surveys-too-high": Stress(survey_bias=2),
    "catches-under-reported": Stress(catch_factor=2),
    "lower-growth": Stress(growth_factor=0.5),
    "falling-capacity": Stress(capacity_left=0.5),
    "die-off": Stress(die_off=0.2),
}


@dataclass(frozen=True)
class RuleComparison:
    """Rules side by side. `need` is the landed catch that the communities need each year; by default, the recent one."""

    rules: tuple[Rule, ...]
    schedule: Schedule = field(default_factory=Schedule)
    need: float | None = None

    def __post_init__(self) -> None:
        require_between(len(self.rules), 1, MAX_RULES, Message("The number of rules"))
        require_catch(self.need or 0)

    def need_in(self, recent_catch: float) -> float:
        """Return the yearly need in animals landed: the stated one, or else `recent_catch`."""
        return recent_catch if self.need is None else self.need


def require_survey_cv(cv: float) -> float:
    """Return a future survey's CV, or refuse one outside `CV_RANGE`."""
    return require_between(require_cv(cv), *CV_RANGE, Message("The survey's coefficient of variation"))
