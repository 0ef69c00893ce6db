"""Harvest options side by side, on the same random numbers, and their ranking across a stock's variants."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations

import numpy as np

from marmam_core.advice.objective import Objective
from marmam_core.advice.recovery import Recovery, level_to_regain
from marmam_core.advice.reference import Levels, Status
from marmam_core.messages import InputError, Message
from marmam_core.production.assessment import PUBLISHED_VIEW, ProductionAssessment
from marmam_core.production.data import recent_mean
from marmam_core.production.hunts import in_order
from marmam_core.production.projection import Projection, Projector, Setting
from marmam_core.production.stock import ProductionStock

Terms = tuple[float | None, tuple[tuple[str, float], ...]]

NO_DECLINE = Objective()
LONG_RUN_YEARS = 50
MAX_OPTIONS = 5
MAX_NAME_LENGTH = 40
# Chances closer than this count as tied: they are shown in whole percents.
TIE = 0.01
RECENT_CATCH, TALC, PARTS_TALC = Message("Recent catch"), Message("TALC"), Message("This part's TALC")
# Saved files and links hold these as an option's name, in every language.
OUR_NAMES = {each.template: each for each in (RECENT_CATCH, TALC, PARTS_TALC)}


@dataclass(frozen=True)
class Option:
    """A harvest option: landed catches from the scenario's first year on.

    Attributes:
        name: What it is called. An option with an empty name is called after its catch.
        catches: The animals landed in each year; the last catch continues to the horizon. In a mixed hunt, these are
            the animals that are counted as from this stock.
        struck_and_lost: The animals lost for each one landed. None takes the request's rate, or else the fit's.
        plan: In a mixed hunt, what each hunt lands, as (hunt, landed). It may be left empty.
    """

    name: str
    catches: tuple[float, ...]
    struck_and_lost: float | None = None
    plan: tuple[tuple[str, float], ...] = ()

    @property
    def landed_in_all(self) -> float:
        """What the plan's hunts land in a year, from all stocks together. Zero with no plan."""
        return sum(landed for _hunt, landed in self.plan)

    @property
    def amount(self) -> Message:
        """The catch in words, such as "120 a year"."""
        if self.plan:
            values = {"landed": float(round(self.landed_in_all)), "counted": float(round(self.catches[0]))}
            return Message("{landed} landed, {counted} from this stock", **values)
        if len(set(self.catches)) > 1:
            return Message("Yearly catches")
        return Message("{catch} a year", catch=float(self.catches[0]))

    @property
    def title(self) -> Message:
        """What the option is called. The names that we give follow the language; a user's own stays as typed."""
        return Message("{value}", value=self.name) if self.has_own_name else OUR_NAMES.get(self.name, self.amount)

    @property
    def has_own_name(self) -> bool:
        """Whether a user named it, and not marmam."""
        return bool(self.name) and self.name not in OUR_NAMES

    def yearly(self, years: int) -> list[float]:
        """Return the landed catch in each of so many years, with the last one repeated as needed."""
        last_repeated = self.catches[-1:] * years
        return [*self.catches, *last_repeated][:years]


@dataclass(frozen=True, eq=False)
class Outcome:
    """Where one option leads: its yearly landed catches, its projection, and the status and risk at the end."""

    option: Option
    catches: list[float]
    projection: Projection
    status: Status
    # The chance of missing the objective.
    risk: float

    @property
    def change(self) -> float:
        """The median change from the baseline year, as a share."""
        return float(self.projection.change_since_baseline[2])


@dataclass(frozen=True)
class LongRun:
    """What follows if an option's last catch goes on for `LONG_RUN_YEARS`."""

    # In any year after the start, so it counts the draws that begin there and stay.
    ever_below_limit: float
    # Only for a stock that is already below a level.
    recovery: Recovery | None

    @property
    def chance_of_falling(self) -> float | None:
        """The chance of ever falling below the critical level.

        It is None for a stock that may well be there already, whose `recovery` is told instead.
        """
        return None if self.recovery and self.recovery.level == "limit" else self.ever_below_limit


@dataclass(frozen=True, eq=False)
class VariantRisks:
    """Each option's chance of missing the objective in one variant.

    A variant may model a larger or smaller area. `added_catch`, the difference in recent mean catch, is then
    added to every option, so that the hunt in the rest of that area goes on.
    """

    assessment: ProductionAssessment
    added_catch: float
    risks: tuple[float, ...]


def compare_options(
    assessment: ProductionAssessment,
    options: Sequence[Option],
    setting: Setting = PUBLISHED_VIEW,
    framework: Levels = "productivity",
    objective: Objective = NO_DECLINE,
) -> list[Outcome]:
    """Return the outcome of each option, in order, on the same random numbers.

    Each option has its own losses and plan. The horizon, the start and the baseline come from `setting`.
    """
    if not 1 <= len(options) <= MAX_OPTIONS:
        raise InputError("Compare from 1 to {limit} options, not {count}.", limit=MAX_OPTIONS, count=len(options))
    levels, outcomes = assessment.reference_levels(framework), []
    projectors = _projectors(assessment, options, setting)
    for option in options:
        catches = option.yearly(setting.years)
        projector = projectors[_terms(option)]
        projection = projector.project(catches)
        risk = projection.probability_below(objective.target(projector.start_of(objective), levels))
        outcomes.append(Outcome(option, catches, projection, levels.status(projection.final_abundance), risk))
    return outcomes


def long_runs(
    assessment: ProductionAssessment, options: Sequence[Option], setting: Setting, framework: Levels
) -> list[LongRun]:
    """Return each option's long run, from the start of the setting."""
    levels, found = assessment.reference_levels(framework), dict[Option, LongRun]()
    for terms, projector in _projectors(assessment, options, replace(setting, years=LONG_RUN_YEARS)).items():
        level = level_to_regain(levels.status(projector.lead_in[-1]))
        alike = [each for each in options if _terms(each) == terms]
        catches = np.array([each.yearly(LONG_RUN_YEARS) for each in alike])
        lowest, above = np.full((len(alike), assessment.posterior.size), np.inf, np.float32), []
        for year, abundance in enumerate(projector.side_by_side(catches)):
            if year:
                np.minimum(lowest, abundance, out=lowest)
            if level:
                above.append(np.mean(abundance > getattr(levels, level), axis=1))
        for at, fell in enumerate(np.mean(lowest < levels.limit, axis=1).tolist()):
            recovery = None
            if level:
                chances = tuple(float(by_option[at]) for by_option in above)
                recovery = Recovery(level, projector.start_year, chances)
            found[alike[at]] = LongRun(fell, recovery)
    return [found[each] for each in options]


def _terms(option: Option) -> Terms:
    """Return an option's losses and its plan. Options that share both can be projected together."""
    return option.struck_and_lost, option.plan


def _projectors(
    assessment: ProductionAssessment, options: Sequence[Option], setting: Setting
) -> dict[Terms, Projector]:
    hunts = assessment.stock.hunts
    return {
        (lost, plan): assessment.projector(replace(setting, struck_and_lost=lost, plan=in_order(hunts, dict(plan))))
        for lost, plan in set(map(_terms, options))
    }


def across_variants(
    chosen: ProductionAssessment,
    variants: Sequence[ProductionAssessment],
    options: Sequence[Option],
    setting: Setting,
    framework: Levels = "productivity",
    objective: Objective = NO_DECLINE,
) -> list[VariantRisks]:
    """Return the options' risks in each variant of a stock.

    Each variant is carried to the start that `setting` gives the `chosen` one, wherever its own fit ends. For the
    objective "at-least", a variant that models another area is left out.
    """
    history = chosen.stock.landed_by_year | dict(enumerate(setting.catches_since, chosen.stock.final_year))
    start, found = chosen.stock.final_year + len(setting.catches_since), []
    for variant in variants:
        same_area = variant.stock.modelled_part == chosen.stock.modelled_part
        if objective.aim == "at-least" and not same_area:
            continue  # a number of animals means nothing for another area
        added = 0.0 if same_area else _difference_in_catch(variant.stock, chosen.stock)
        moved = [replace(option, catches=_plus(option.catches, added), plan=()) for option in options]
        since = tuple(history[year] for year in range(variant.stock.final_year, start) if year in history)
        outcomes = compare_options(
            variant.since_the_fit(chosen.stock.other_deaths),
            moved,
            replace(setting, catches_since=_plus(since, added)),
            framework,
            objective,
        )
        found.append(VariantRisks(variant, added, tuple(each.risk for each in outcomes)))
    return found


def ranking_holds(variants: Sequence[VariantRisks]) -> bool:
    """Return whether no option is clearly safer than another in one variant and clearly riskier in a second."""
    pairs = permutations(range(len(variants[0].risks)), 2)
    safer = {(a, b) for a, b in pairs if any(variant.risks[a] < variant.risks[b] - TIE for variant in variants)}
    return not any((b, a) in safer for a, b in safer)


def _difference_in_catch(larger: ProductionStock, chosen: ProductionStock) -> float:
    """Return how many more whole animals a year were lately landed in one variant's area than in the chosen one's.

    The mean is over the last years that both report: one of the two may have been refitted with later ones.
    """
    theirs, ours = larger.reported_catches, chosen.reported_catches
    both = {year: theirs[year] - ours[year] for year in theirs.keys() & ours.keys()}
    difference = recent_mean(both).landed if both else larger.recent_catch.landed - chosen.recent_catch.landed
    return float(round(difference))


def _plus(catches: tuple[float, ...], added: float) -> tuple[float, ...]:
    return tuple(max(catch + added, 0.0) for catch in catches)
