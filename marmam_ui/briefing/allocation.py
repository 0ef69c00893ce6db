"""The briefing of shared stocks: what one set of quotas does to each."""

from dataclasses import asdict
from typing import Any, get_args

from marmam_core.allocation.assessment import AllocationAssessment, Weighting
from marmam_core.allocation.board import DEFAULT_PROBABILITY, Count, Plan, evaluate
from marmam_core.allocation.parts import CatchOption
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import InputError
from marmam_ui.briefing.content import Case, Figures, Note, Picture, Section
from marmam_ui.briefing.settings import SEPARATOR, Settings, read_number, set_arguments
from marmam_ui.charts.allocation import chance_chart
from marmam_ui.i18n import _
from marmam_ui.wording import allocation as wording

FIXED = "fixed"


def read(assessment: AllocationAssessment, given: Settings) -> Plan:
    group = assessment.stock
    option = group.option(given.text("option"))
    z, pbr, recovery_factor = given.text("z"), given.text("pbr"), given.number("recovery_factor", None)
    if recovery_factor is not None and not pbr:
        raise InputError("The setting {name} needs {other}.", name="recovery_factor", other="pbr")
    return Plan(
        probability=given.number("probability", DEFAULT_PROBABILITY),
        count=given.choice("count", get_args(Count), "removals"),
        weighting=given.choice("weighting", get_args(Weighting), "survey"),
        z=group.z if z is None else None if z == FIXED else read_number("z", z),
        pbr_stocks=tuple(dict.fromkeys(pbr.split(SEPARATOR))) if pbr else (),
        recovery_factor=recovery_factor,
        removals=tuple(given.number(hunt.id, quota) for hunt, quota in zip(group.hunts, option.removals, strict=True)),
    )


def case(assessment: AllocationAssessment, plan: Plan) -> Case:
    group, outcome = assessment.stock, evaluate(assessment, plan)
    nearest = _nearest_option(group, plan)
    is_published = nearest.removals == plan.removals
    whose = (
        _("These are the quotas of “{name}”.", name=_(nearest.name))
        if is_published
        else _("These are your own quotas, not the published ones.")
    )
    return Case(
        question=_("If each hunt takes these quotas, does every stock that they share meet its objective?"),
        answer=wording.verdict_sentence(outcome),
        after_answer=[
            " ".join(
                [
                    wording.together_sentence(outcome),
                    whose,
                    *wording.burden_sentences(outcome),
                    *wording.pbr_cautions(outcome),
                ]
            )
        ],
        sections=[
            Section(
                _("What the quotas do to each stock"),
                [
                    Picture(
                        chance_chart(outcome),
                        36 * len(outcome.stocks),
                        _("Each stock's chance of meeting its objective"),
                    ),
                    wording.stock_table(outcome),
                    Note(f"{wording.limit_note(plan)} {wording.gap_note()}"),
                ],
            ),
            Section(
                _("The quotas, in animals a year"), [Figures(wording.totals(outcome)), wording.hunt_table(outcome)]
            ),
        ],
        assumptions=[wording.objective_sentence(group), *wording.assumptions(assessment, plan)],
        cautions=wording.cautions(outcome),
        options=[_("These quotas")],
        arguments=[
            "--set",
            f"option={nearest.id}",
            *set_arguments(_settings(group, plan), _settings(group, Plan.of(group, option=nearest.id))),
        ],
        results={
            "stocks": {
                each.stock.id: {"removals": each.removals, "probability": each.probability, "meets": each.meets}
                for each in outcome.stocks
            },
            "probability_of_all": outcome.probability_of_all,
        },
    )


def _nearest_option(group: AllocationStock, plan: Plan) -> CatchOption:
    """The published set from which the fewest quotas differ."""
    return min(group.options, key=lambda each: sum(a != b for a, b in zip(each.removals, plan.removals, strict=True)))


def _settings(group: AllocationStock, plan: Plan) -> dict[str, Any]:
    found: dict[str, Any] = asdict(plan) | {"z": FIXED if plan.z is None else plan.z, "pbr": plan.pbr_stocks}
    del found["pbr_stocks"]
    quotas = dict(zip((hunt.id for hunt in group.hunts), found.pop("removals"), strict=True))
    return found | quotas
