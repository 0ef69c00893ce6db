"""The summer stocks in words: their limits, their availability to the hunts, and their fits."""

from collections.abc import Sequence

from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE, CatchLimit
from marmam_core.advice.reference import Status
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.parts import PARAMETER_NAMES, Availability
from marmam_core.allocation.stock import AllocationStock
from marmam_core.messages import year_list
from marmam_core.papers.allocation import RemovalsRow
from marmam_core.results.allocation import Result
from marmam_ui.allocation.wording.quotas import calibration_note, stock_label, z_name
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.assessment import draws_table, status_figure
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.change import change_sentence, change_table

TABLE_CHANCES = tuple(percent / 100 for percent in range(50, 100, 5))
COMPARED_CHANCE = 0.7
NOTABLE_CHANCE = 0.05


def limits_table(result: Result) -> Table:
    """Return each summer stock's TALCs, abundance, status, latest survey and recent landed catch.

    `limits_note` explains the table's marks.
    """
    assessment = result.outlook
    group = assessment.stock
    header = [
        _("Summer stock"),
        _("Published total allowable landed catch (TALC)"),
        _("Our TALC, for recovery factors from 0.1 to 1"),
        _("Modelled abundance in {year} (95% interval)", year=assessment.year),
        _("Status"),
        _("Latest survey"),
        _("Landed a year, {years}", years=year_list(assessment.hunting.years_of_recent_means)),
    ]
    rows = []
    for index, (stock, unit) in enumerate(zip(group.stocks, assessment.advice(), strict=True)):
        landed, advised = unit.recent_catch.landed if unit.recent_catch else 0, result.published_advice.get(stock.id)
        modelled = numbers.with_interval(*assessment.history(index).at(assessment.year), numbers.abundance)
        rows.append(
            [
                _(stock.name) + "\u00a0†" * bool(stock.note),
                _("{talc} (survey of {year})", talc=advised.talc, year=advised.survey_year) if advised else "–",
                talc_range(unit.limit),
                modelled,
                _status(result.statuses[index]),
                f"{numbers.abundance(unit.limit.parts[0].estimate)} ({unit.year})",
                numbers.animals(landed),
            ]
        )
    return Table(header, rows, text_columns=(4,))


def talc_range(limit: CatchLimit) -> str:
    """Write the span of the TALC from the lowest recovery factor to the highest."""
    return numbers.span(*(numbers.limit(limit.with_recovery_factor(each).talc or 0) for each in RECOVERY_FACTOR_RANGE))


def advice_sentence(result: Result, stock_id: str) -> str:
    """Quote the TALC that DFO advised for a summer stock. The text is empty if we have no source for one."""
    group = result.fit.stock
    if (advised := result.published_advice.get(stock_id)) is None:
        return ""
    return _(
        "DFO advised a total allowable landed catch (TALC) of {talc} for {stock}, from a survey of {estimate} in {year} ({source}).",
        talc=advised.talc,
        stock=_(group.stocks[group.stock_index(stock_id)].name),
        estimate=advised.estimate,
        year=advised.survey_year,
        source=advised.source,
    )


def assumed_sentence(year: int, limit: CatchLimit) -> str:
    """Give the TALC and the PBR that the survey of `year` would yield at the assumed recovery factor."""
    return _(
        "If the recovery factor were {factor}, the survey of {year} would give a TALC of {talc} a year, from a potential biological removal (PBR) of {pbr}. Factors from 0.1 to 1 give {span}.",
        factor=float(limit.recovery_factor),
        year=year,
        talc=numbers.limit(limit.talc or 0),
        pbr=numbers.animals(limit.pbr),
        span=talc_range(limit),
    )


def _status(status: Status) -> str:
    """Name the zone, with any notable chance of being below the critical level, which the zone alone would hide."""
    zone, critical = status_figure(status).value, 1 - status.above_limit
    if critical < NOTABLE_CHANCE:
        return zone
    return _("{zone} (chance that it is critical: {chance})", zone=zone, chance=numbers.probability(critical))


def limits_note(result: Result) -> str:
    """Say where the figures of the `limits_table` come from, and what its marks mean."""
    group = result.fit.stock
    sentences = [
        _(
            "The paper gives no TALC. Ours is a range, from each stock's latest survey here, because the recovery factor is a policy choice that we do not know. A dash means that we could not source DFO's advice, and there may be newer advice than that shown."
        ),
        *(advice_sentence(result, stock.id) for stock in group.stocks),
        _(
            "The status is not in the paper either: it sets the modelled abundance, which leaves out calves, against 80% and 40% of the stock's most productive level."
        ),
    ]
    if at_capacity := sum(stock.priors.initial_abundance is None for stock in group.stocks):
        sentences.append(
            _(
                "The model assumes that {count} of the stocks were at carrying capacity in {year}, which favours a healthy status.",
                count=at_capacity,
                year=group.first_year,
            )
        )
    if any(stock.note for stock in group.stocks):
        sentences.append(_("† marks a fit that rests on model-inferred or tuned inputs."))
    return " ".join(filter(None, sentences))


def stock_sentence(assessment: AllocationAssessment, index: int) -> str:
    """Give the modelled abundance, without calves, of the summer stock at `index`."""
    group = assessment.stock
    median, low, high = map(numbers.abundance, assessment.history(index).at(assessment.year))
    return _(
        "{stock}: about {median} animals in {year}, calves aside (95% interval: {span}).",
        stock=_(group.stocks[index].name),
        median=median,
        year=assessment.year,
        span=numbers.span(low, high),
    )


def status_sentence(status: Status) -> str:
    """Give the chances of being above the precautionary and critical levels, to follow `stock_sentence`."""
    return _(
        "The chance that it is then above its precautionary level is {precautionary}, and above its critical level, {limit}.",
        precautionary=numbers.chance(status.above_precautionary),
        limit=numbers.chance(status.above_limit),
    )


def stock_cautions(assessment: AllocationAssessment, index: int) -> list[str]:
    """Return the notes on what was inferred, calibrated or assumed in the fit of the summer stock at `index`."""
    stock, share = assessment.stock.stocks[index], assessment.inferred_share(index)
    found = [_(stock.note), calibration_note()]
    if share >= 0.0005:
        found.append(_("Those catches are about {share} of this stock's removals.", share=numbers.percent(share, 1)))
    if stock.priors.initial_abundance is None:
        found.append(
            _("The stock is assumed to have been at carrying capacity in {year}.", year=assessment.stock.first_year)
        )
    return [sentence for sentence in found if sentence]


def few_surveys_caution() -> str:
    """Say that the paper suggests a PBR for a stock with only one or two full surveys."""
    return _(
        "This stock has only one or two full surveys. For such stocks the paper suggests a potential biological removal (PBR) in place of the model's limit."
    )


def removals_note() -> str:
    """Explain the bands and the line of the chart of a stock's past removals."""
    return _(
        "The bands show how uncertain it is which stock each hunt took from. They take the hunts' own totals as exact. The fit scales one history up or down for all years, so its line can differ from the median."
    )


def removals_table(assessment: AllocationAssessment, index: int, published: Sequence[RemovalsRow] = ()) -> Table:
    """Return one stock's largest yearly removals at each chance, beside the published ones if there are any."""
    printed = {row.probability: row.published for row in published if row.stock_id == assessment.stock.stocks[index].id}
    rows = [
        [numbers.percent(chance), _limit(assessment, index, chance)]
        + ([numbers.animals(printed[chance]) if chance in printed else ""] if printed else [])
        for chance in TABLE_CHANCES
    ]
    return Table(
        [_("Chance of meeting the objective"), _("Removals a year"), *([_("Published")] if printed else [])], rows
    )


def _limit(assessment: AllocationAssessment, index: int, chance: float) -> str:
    found = assessment.removals_at(index, chance)
    return _("None") if found is None else numbers.animals(found)


def parameter_table(assessment: AllocationAssessment, index: int) -> Table:
    """Return a summary of each parameter's posterior, for the summer stock at `index`."""
    return draws_table(assessment.parameters_of(index), PARAMETER_NAMES)


def convergence(assessment: AllocationAssessment, index: int) -> str:
    """Give one stock's effective draws, and how far the last pass of splitting and fitting moved the histories."""
    extras = assessment.posterior.extras
    return _(
        "This stock's draws are worth {ess}. Splitting the hunts and fitting the stocks took {passes} passes; the last moved no median history by more than {moved}. Probable presence and absence in past hunts: {version}.",
        ess=numbers.significant(extras["effective_draws"][index], 2),
        passes=len(extras["movements"]),
        moved=numbers.percent(extras["movements"][-1], 1),
        version=z_name(assessment.stock.z),
    )


def availability_table(group: AllocationStock) -> Table:
    """Return how much of each stock comes within reach of each hunt, in words, with a row for each hunt."""
    rows = [[say(hunt.name), *map(_availability, hunt.availability)] for hunt in group.hunts]
    return Table([_("Hunt"), *(_(stock.name) for stock in group.stocks)], rows)


def _availability(cell: Availability) -> str:
    words = {
        "defined_zero": "–",
        "probable_zero": _("Unlikely"),
        "partial_hunt": _("{visiting} of {total}", visiting=cell.tags_visiting, total=cell.tags_total),
        "probable_hunt": _("Likely"),
        "defined_hunt": _("All"),
    }
    return words[cell.kind].replace(" ", "\u00a0") + ("" if cell.status == "as_printed" else "\u00a0†")


def availability_key() -> str:
    """Explain the words and marks of the `availability_table`."""
    return _(
        "How much of each stock comes within reach of each hunt. “1 of 9” means that one of nine tagged whales came; with so few tags, even “0 of 4” leaves room for a share. A dash means none. “Likely” and “unlikely” count as all and none, unless you make them uncertain below. † marks a model-inferred cell."
    )


def refit_sentence(result: Result, earlier: Result) -> str:
    """Tell of the stock whose limit has moved most, by the kind of limit that judges it."""
    changes = result.changes_from(earlier)
    name = max(
        changes,
        key=lambda each: (
            abs(changes[each].after - changes[each].before) / max(changes[each].before, changes[each].after, 1)
        ),
    )
    subject = _("The limit of {stock}, in removals a year,", stock=_(name))
    return _("Your fit changes {stock} most.", stock=_(name)) + f" {change_sentence(changes[name], subject)}"


def changes_table(result: Result, earlier: Result) -> Table:
    """Return how each stock's limit, in removals a year, has changed since an earlier result."""
    names = (stock_label(each) for each in result.outcome.stocks)
    return change_table(
        dict(zip(names, result.changes_from(earlier).values(), strict=True)), _("Limit (removals a year)")
    )


def refit_table(earlier: AllocationAssessment, own: AllocationAssessment) -> Table:
    """Return each stock's abundance, and the model's limit at `COMPARED_CHANCE`, before and after a refit."""
    fits, chance = (earlier, own), numbers.percent(COMPARED_CHANCE)
    header = [
        _("Summer stock"),
        _("Abundance in {year}, before", year=earlier.year),
        _("Abundance in {year}, yours", year=own.year),
        _("Model's limit at {chance}, before", chance=chance),
        _("Model's limit at {chance}, yours", chance=chance),
    ]
    rows = [
        [
            _(stock.name),
            *(numbers.abundance(fitted.history(index).median[-1]) for fitted in fits),
            *(_limit(fitted, index, COMPARED_CHANCE) for fitted in fits),
        ]
        for index, stock in enumerate(own.stock.stocks)
    ]
    return Table(header, rows)
