"""The briefing of a viability analysis. Like the page, it always gives both readings."""

from dataclasses import replace
from typing import Any

from marmam_core.results.viability import Request, Result
from marmam_core.viability.assessment import ViabilityAssessment
from marmam_core.viability.ranges import LIMITS
from marmam_core.viability.scenario import Reading, Scenario
from marmam_ui.briefing.content import Bullets, Case, Note, Picture, Section
from marmam_ui.briefing.settings import Settings, set_arguments
from marmam_ui.i18n import _, numbers, say
from marmam_ui.viability.briefing.answer import answer
from marmam_ui.viability.charts import outcome as charts
from marmam_ui.viability.wording import method
from marmam_ui.viability.wording import outcome as wording

__all__ = ["answer", "case", "page_settings", "read", "take_home"]
NUMBERS = ("sigma", "threshold", "extra_mortality", "bycatch_multiplier", "future_bycatch")
WHOLE_NUMBERS = ("bycatch_from", "draws", "seed")
RANGES = ("abundance", *LIMITS)


def read(fit: ViabilityAssessment, saved: Request, given: Settings) -> Request:
    """Return the request that the settings of `marmam report` spell, as changes to the stock's base case."""
    base = fit.stock.base
    changes: dict[str, Any] = {name: given.number(name, getattr(base, name)) for name in NUMBERS}
    changes |= {name: given.whole(name, getattr(base, name)) for name in WHOLE_NUMBERS}
    changes["without_outliers"] = given.choice("without_outliers", ("yes", "no")) == "yes"
    ranges = base.ranges.replace(**{name: given.numbers(name, getattr(base.ranges, name)) for name in RANGES})
    reading = Reading(**{name: given.choice(name, ("yes", "no")) == "yes" for name in Reading.model_fields})
    return replace(saved, scenario=replace(base, ranges=ranges, reading=reading, **changes))


def case(result: Result) -> Case:
    """Return the briefing's content for one scenario under every reading, with the arguments that repeat it."""
    assessment, stock, outcome, scenario = result.fit, result.fit.stock, result.outcome, result.outcome.scenario
    sections = [
        Section(
            _("Abundance over time"),
            [Picture(charts.trajectory_chart(outcome), 220, charts.trajectory_caption(outcome))],
        ),
        Section(
            _("Can the stock bear its bycatch?"),
            [
                f"{wording.decline_sentence(outcome)} {wording.critical_sentence(outcome)}",
                Picture(charts.critical_chart(outcome), 190),
            ],
        ),
    ]
    if departures := method.departures(stock):
        opening = _("To match the report's tables we add the following, which we inferred from them.")
        sections.append(Section(_("How the two readings differ"), [opening, Bullets(departures)]))
    return Case(
        result=result,
        question=_("How likely is extinction under bycatch?"),
        headline=wording.headline_sentence(result),
        options=[
            wording.results_table(outcome),
            Note(f"{method.readings_summary(stock)} {wording.criterion_sentence(outcome)}"),
        ],
        appendix=sections,
        assumptions=[wording.assumptions(outcome), *_changed_ranges(assessment, scenario), *method.method(outcome)],
        cautions=[method.limits()],
        choices=[],
        arguments=set_arguments(_settings(scenario), _settings(stock.base)),
        seed=scenario.seed,
        results={
            "end_year": stock.end_year,
            "readings": [
                risk.reading.model_dump() | {"probability_of_extinction": risk.probability_of_extinction}
                for risk in outcome.risks
            ],
        },
    )


def page_settings(fit: ViabilityAssessment, saved: Request) -> dict[str, str]:
    """Return no settings, since the extinction risk page opens with the command's defaults."""
    return {}


def take_home(result: Result) -> dict[str, Case]:
    """Return the take-home file's cases by name: the chosen scenario, then the presets.

    The presets are what a manager can change, the future bycatch, and the report's largest unobserved mortality.
    """
    assessment, scenario = result.fit, result.outcome.scenario
    presets = {
        _("No future bycatch"): replace(scenario, future_bycatch=0.0),
        _("Twice the future bycatch"): replace(scenario, future_bycatch=2.0),
    }
    if (grid := assessment.stock.grid) and (mortality := max(grid.extra_mortality)):
        name = _("{name}: {value}", name=_("Unobserved mortality (a year)"), value=wording.share(mortality))
        presets[name] = replace(scenario, extra_mortality=mortality)
    chosen = _("Base case") if scenario == assessment.stock.base else _("As chosen")
    named = {chosen: scenario} | {name: each for name, each in presets.items() if each != scenario}
    return {name: case(result.given(scenario=each)) for name, each in named.items()}


def _changed_ranges(assessment: ViabilityAssessment, scenario: Scenario) -> list[str]:
    """List the ranges that differ from the stock's own, since on paper there are no controls to show them."""
    stock = assessment.stock
    names = {"abundance": _("Abundance in {year}", year=stock.final_year)}
    names |= {name: say(limit.name) for name, limit in LIMITS.items()}
    return [
        _("{name}: {value}", name=label, value=" – ".join(map(numbers.exact, ends)))
        for name, label in names.items()
        if (ends := getattr(scenario.ranges, name)) != getattr(stock.ranges, name)
    ]


def _settings(scenario: Scenario) -> dict[str, Any]:
    found = {name: getattr(scenario, name) for name in (*NUMBERS, *WHOLE_NUMBERS)}
    found |= {name: getattr(scenario.ranges, name) for name in RANGES}
    switches = [*scenario.reading, ("without_outliers", scenario.without_outliers)]
    return found | {name: "yes" if chosen else "no" for name, chosen in switches}
