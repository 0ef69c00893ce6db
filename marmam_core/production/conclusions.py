"""The part of the checklist that says what the TALC and the zone rest on."""

import numpy as np

from marmam_core.advice.reference import SETTLED, Status
from marmam_core.messages import Message
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.influence import Influence, influences
from marmam_core.production.own_data import is_own
from marmam_core.stocks.findings import Finding

# Changes in the TALC that earn a note and a warning, and a fall in the zone's chance that earns a warning.
NOTED_CHANGE, WARNED_CHANGE, ZONE_FALL = 0.10, 0.25, 0.15
# The data pull against a prior by this much, and following them changes the TALC or K by the second figure.
STRONG_PULL, MATERIAL_CHANGE = 0.4, 0.05


def conclusion_findings(assessment: ProductionAssessment) -> list[Finding]:
    """Return a finding for each prior, or start, that the TALC or the zone rests on, and for a zone in doubt."""
    if not assessment.posterior.diagnostics.reliable:
        return [Finding("zone", "note", Message("A fit that failed its checks cannot tell the zone."))]
    moves, names = influences(assessment), assessment.stock.parameter_names
    return [*_pulled(moves, names), *_talc(moves, names), *_zone(assessment, moves), *_start(assessment)]


def _pulled(moves: dict[str, Influence], names: dict[str, Message]) -> list[Finding]:
    found = []
    for name, each in moves.items():
        followed = each.higher if each.pull > 0 else each.lower
        if abs(each.pull) > STRONG_PULL and max(abs(followed.talc), abs(followed.carrying_capacity)) > MATERIAL_CHANGE:
            text = Message(
                "{parameter}: the data point to a lower value than the prior, which holds the estimate up. The carrying capacity and the TALC depend on it, so check that prior."
            )
            if (each.pull > 0) != (name == "process_precision"):  # which is named as the yearly variation
                text = Message(
                    "{parameter}: the data point to a higher value than the prior, which holds the estimate down. The carrying capacity and the TALC depend on it, so check that prior."
                )
            found.append(Finding("priors", "warning", Message(text.template, parameter=names[name])))
    return found


def _talc(moves: dict[str, Influence], names: dict[str, Message]) -> list[Finding]:
    text = Message(
        "{parameter}: the TALC rests on this prior. Moving it by one standard deviation changes the TALC by up to {percent}%."
    )
    return [
        Finding(
            "talc",
            "warning" if each.on_talc > WARNED_CHANGE else "note",
            Message(text.template, parameter=names[name], percent=round(100 * each.on_talc)),
        )
        for name, each in moves.items()
        if each.on_talc > NOTED_CHANGE
    ]


def _zone(assessment: ProductionAssessment, moves: dict[str, Influence]) -> list[Finding]:
    status, stock = assessment.status(), assessment.stock
    if not status.is_settled:
        low, high = (round(100 * each) for each in np.quantile(assessment.depletion, [0.025, 0.975]).tolist())
        start = moves.get("start_share")
        cure = Message("More surveys, or better knowledge of the growth rate, would settle it.")
        if start and abs(start.higher.carrying_capacity - start.lower.carrying_capacity) > NOTED_CHANGE:
            cure = Message(
                "The catches from before {year}, or the share of the stock that was left by then, would help to settle it.",
                year=stock.first_year,
            )
        text = Message(
            "These data cannot tell the zone: the stock may be at {low}% to {high}% of its carrying capacity. {cure}",
            low=low,
            high=high,
            cure=cure,
        )
        return [Finding("zone", "warning", text)]
    if status.chance < SETTLED:
        return [Finding("zone", "note", Message("The stock is near the edge of its zone, and may be in the next one."))]
    text = Message(
        "{parameter}: the zone rests on this prior. Moving it by one standard deviation takes the zone's chance from {now}% to {then}%."
    )
    now = min(round(100 * status.chance), 99)
    return [
        Finding(
            "zone",
            "warning",
            Message(text.template, parameter=stock.parameter_names[name], now=now, then=max(round(100 * least), 1)),
        )
        for name, each in moves.items()
        if (least := each.least_zone_chance) < min(SETTLED, status.chance - ZONE_FALL)
    ]


def _start(assessment: ProductionAssessment) -> list[Finding]:
    """Whether the zone would stand if the start were not known."""
    stock, posterior = assessment.stock, assessment.posterior
    if stock.has_stated_start:
        stated = assessment.reference_levels().status(posterior["final_abundance"])
        unknown = Status(*posterior.extras["chances_from_unknown_start"].tolist())
        if stated.zone == "critical" or unknown.chance_of_at_least(stated.zone) > min(
            SETTLED, stated.chance_of_at_least(stated.zone) - ZONE_FALL
        ):
            return []
        text = Message(
            "The zone rests on the stated start: {percent}% of the carrying capacity in {year}. If earlier hunting had left less, the stock may be in a worse zone.",
            percent=round(100 * float(posterior["start_share"][0])),
            year=stock.first_year,
        )
        return [Finding("zone", "warning", text)]
    at_capacity = np.mean(posterior["initial_abundance"] >= posterior["carrying_capacity"])
    if is_own(stock.info.id) and stock.cap_initial_abundance and not stock.priors.start_share and at_capacity > 0.5:
        text = Message(
            "Most of this fit's histories start at the carrying capacity, as if there was no hunt before {year}. If there was, say so and fit again: the stock may be in a worse zone.",
            year=stock.first_year,
        )
        return [Finding("zone", "warning", text)]
    return []
