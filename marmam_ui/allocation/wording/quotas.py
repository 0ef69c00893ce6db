"""A set of quotas in words: what it does to each stock, and what the figures rest on."""

from marmam_core.allocation.assessment import AllocationAssessment, Weighting
from marmam_core.allocation.board import Count, Outcome, Plan, Standing, StockOutcome
from marmam_core.allocation.stock import AllocationStock
from marmam_core.results.allocation import Result
from marmam_ui.allocation.wording.goals import in_100
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Figure, Table
from marmam_ui.wording.plain import listed

# Beside a stock's name, so that its standing does not rest on colour.
SIGNS: dict[Standing, str] = {"meets": "", "depends": "◆", "short": "▼"}


def count_names() -> dict[Count, str]:
    """Return the translated name of each thing that a quota can count: removals, or landed animals."""
    return {"removals": _("Total removals"), "landed": _("Landed animals")}


def weighting_names() -> dict[Weighting, str]:
    """Return the translated name of each abundance by which a hunt can be split between stocks."""
    return {"survey": _("Each stock's latest survey"), "model": _("The model's latest abundance")}


def standing_names() -> dict[Standing, str]:
    """Return the translated name of each way that a stock can stand against its required chance."""
    return {"meets": _("Meets"), "depends": _("It depends"), "short": _("Falls short")}


def signed(words: str, stock: StockOutcome) -> str:
    """Return the words followed by the sign of the stock's standing. A stock that meets its chance has no sign."""
    return f"{words}\u00a0{SIGNS[stock.standing]}".strip()


def z_name(z: float | None) -> str:
    """Name a choice of Z, which says how sure probable presence and absence are. None takes them as certain."""
    return _("Fixed: taken as certain") if z is None else _("Uncertain, with Z = {z}", z=float(z))


def quota(value: float) -> str:
    """Write a quota as a whole number where it is one, and else to one decimal."""
    return numbers.decimal(value, 0 if abs(value - round(value)) < 1e-4 else 1)


def chance(stock: StockOutcome) -> str:
    """Write a stock's chance of meeting its objective. One just short of the threshold is not rounded up to it."""
    if not stock.meets and stock.required - stock.probability < 0.0051:
        return numbers.percent(int(1000 * stock.probability) / 1000, 1)
    return numbers.probability(stock.probability)


def stock_label(stock: StockOutcome) -> str:
    """Return the stock's name, marked "(PBR)" if that is what limits it."""
    return _("{stock} (PBR)", stock=_(stock.stock.name)) if stock.uses_pbr else _(stock.stock.name)


def headed(outcome: Outcome, sentence: str) -> str:
    """Put the group's name and the season before a sentence."""
    return _("{stock}, {year}. {sentence}", stock=_(outcome.group.info.name), year=outcome.year, sentence=sentence)


def headline(result: Result) -> str:
    """Return the verdict on a set of quotas with their total, and that on the recent catches if they differ."""
    outcome, recent = result.outcome, result.recent.outcome
    landed = _("They land {total} a year.", total=numbers.animals(outcome.landed.sum()))
    if outcome.plan.removals != recent.plan.removals:
        landed = _(
            "They land {total} a year. At the recent {recent}, stocks over their limit: {count}.",
            total=numbers.animals(outcome.landed.sum()),
            recent=numbers.animals(recent.landed.sum()),
            count=len(recent.short),
        )
    return f"{verdict_sentence(outcome)} {landed}"


def verdict_sentence(outcome: Outcome) -> str:
    """Say which stocks fall short of their required chance under these quotas.

    A stock that misses a limit only through the recovery factor that we assumed is not said to fall short.
    """
    short, open_ones = outcome.standing("short"), outcome.standing("depends")
    if not open_ones:
        return headed(outcome, _verdict(outcome, short))
    if short:
        more = _("For {count} more, it depends on the recovery factor.", count=len(open_ones))
        return headed(outcome, f"{_verdict(outcome, short)} {more}")
    sentence = _(
        "With these quotas, the answer depends on the recovery factor for {stocks}. Any other stock has the chance required.",
        stocks=listed(_(each.stock.name) for each in open_ones),
    )
    return headed(outcome, sentence)


def _verdict(outcome: Outcome, short: list[StockOutcome]) -> str:
    stocks = listed(_(each.stock.name) for each in short)
    if outcome.common_chance is None:
        if short:
            return _("With these quotas, the chance is below the one required for {stocks}.", stocks=stocks)
        return _("With these quotas, every stock has the chance required of meeting its objective.")
    values = {"threshold": in_100(outcome.common_chance), "stocks": stocks}
    if not short:
        return _(
            "With these quotas, every stock has a chance of at least {threshold} of meeting its objective.", **values
        )
    if len(short) > 1:
        return _(
            "With these quotas, {count} stocks fall short of a chance of {threshold} of meeting their objective: {stocks}.",
            count=len(short),
            **values,
        )
    return _(
        "With these quotas, one stock falls short of a chance of {threshold} of meeting its objective: {stocks}.",
        **values,
    )


def burden_sentences(outcome: Outcome) -> list[str]:
    """Return a sentence for each stock that misses its chance, naming the hunts that weigh on it."""
    return [_burden(outcome, stock) for stock in (*outcome.standing("short"), *outcome.standing("depends"))]


def _burden(outcome: Outcome, stock: StockOutcome) -> str:
    name, total = stock_label(stock), numbers.animals(stock.removals)
    if stock.limit is None:
        return _("{stock} would fall short even with no hunt.", stock=name)
    hunts = {
        say(outcome.group.hunts[index].name): numbers.animals(removals)
        for index, removals in outcome.heaviest_hunts(stock.stock.id)
    }
    values = {"stock": name, "chance": chance(stock), "removals": total}
    if list(hunts.values()) == [total]:
        return _(
            "{stock} has a chance of {chance}. About {removals} a year would be removed from it, all by {hunt}.",
            **values,
            hunt=next(iter(hunts)),
        )
    return _(
        "{stock} has a chance of {chance}. About {removals} a year would be removed from it, including {hunts}.",
        **values,
        hunts=listed(_("{removals} by {hunt}", removals=removals, hunt=hunt) for hunt, removals in hunts.items()),
    )


def together_sentence(outcome: Outcome) -> str:
    """Give the chance that all the stocks meet their objectives at once."""
    if outcome.standing("depends"):
        return _(
            "At the assumed factor, the chance that all stocks meet their objective at once is {chance}.",
            chance=numbers.chance(outcome.probability_of_all),
        )
    return _(
        "Each chance is for one stock. The chance that all meet their objective at once is {chance}.",
        chance=numbers.chance(outcome.probability_of_all),
    )


def stock_table(outcome: Outcome) -> Table:
    """Return each stock's yearly removals, its two limits, its chance and its standing under these quotas."""
    header = [_("Stock"), _("Removals a year (90% interval)"), _("Model's limit"), _("PBR"), _("Chance"), _("Result")]
    rows = [
        [
            stock_label(stock),
            _removals(stock),
            *_both_limits(stock),
            chance(stock),
            _result(stock, outcome),
        ]
        for stock in outcome.stocks
    ]
    return Table(header, rows, text_columns=(5,))


def _result(stock: StockOutcome, outcome: Outcome) -> str:
    result = f"{SIGNS[stock.standing]} {standing_names()[stock.standing]}".strip()
    if stock.needed_factor:
        result = _(
            "{result}: met with a recovery factor of {factor} or more", result=result, factor=stock.needed_factor
        )
    if outcome.common_chance is None:
        return _("{result} (needs {chance})", result=result, chance=in_100(stock.required))
    return result


def table_key() -> str:
    """Explain the `stock_table` briefly, for the plain answer."""
    return _(
        "Removals count animals struck and lost. The potential biological removal (PBR) is a limit from one survey, for stocks that have few. The limit in brackets is not in use."
    )


def limit_note(outcome: Outcome) -> str:
    """Explain the removals and the limits of the `stock_table`."""
    note = _(
        "Removals count animals struck and lost. The model's limit is the yearly removal that gives the chance required. Where the split between stocks is uncertain, a stock can fall short a little below it."
    )
    uses_pbr = outcome.plan.pbr_stocks
    return " ".join([note, _("For a stock marked PBR, the limit is the PBR instead.")]) if uses_pbr else note


def gap_note() -> str:
    """Explain why the model's limit and the PBR differ."""
    return _(
        "The two limits answer different questions. The potential biological removal (PBR) takes one survey's low end, a default growth rate and a recovery factor that holds part of the growth back. The model's limit uses all surveys and may take up to 90% of the largest sustainable yield, so it is usually higher. The one in brackets is not in use."
    )


def factor_sentence(outcome: Outcome) -> str:
    """Give the recovery factor needed by each stock that misses its PBR only through the factor that we assumed.

    It belongs beside the answer, since that miss comes from our choice alone. The text is empty with no such stock.
    """
    needs = [
        _("{factor} for {stock}", factor=each.needed_factor, stock=_(each.stock.name))
        for each in outcome.standing("depends")
    ]
    if not needs:
        return ""
    return _(
        "We assumed a recovery factor of {factor}. To stay within the potential biological removal (PBR), it would have to be {needs}.",
        factor=outcome.plan.assumed_factor(outcome.group),
        needs=listed(needs),
    )


def _both_limits(stock: StockOutcome) -> list[str]:
    if not stock.uses_pbr:
        return [_limit(stock), f"({numbers.animals(stock.pbr)})"]
    return [f"({_('None') if stock.model_limit is None else numbers.animals(stock.model_limit)})", _limit(stock)]


def _limit(stock: StockOutcome) -> str:
    """Write a stock's limit. One just under the removals is not rounded up to them."""
    if stock.limit is None:
        return _("None")
    if stock.removals > stock.limit >= 10 and numbers.animals(stock.limit) == numbers.animals(stock.removals):
        return numbers.decimal(int(10 * stock.limit) / 10, 1)
    return numbers.animals(stock.limit)


def _removals(stock: StockOutcome) -> str:
    low, _median, high = stock.removals_range
    if numbers.animals(low) == numbers.animals(high):
        return quota(stock.removals) if high < 10 else numbers.animals(stock.removals)
    return numbers.with_interval(stock.removals, low, high, numbers.animals)


def totals(outcome: Outcome) -> list[Figure]:
    """Return what each country, and all hunts together, would land and remove in a year."""
    countries = [hunt.community.country for hunt in outcome.group.hunts]
    groups = {_(name): [own == name for own in countries] for name in sorted(set(countries))}
    figures = []
    for label, within in (groups | {_("All hunts"): [True] * len(countries)}).items():
        landed = outcome.landed[within].sum()
        removals = (outcome.landed * outcome.group.loss_factors)[within].sum()
        if outcome.plan.count == "landed":
            value, detail = landed, _("landed; {number} removed", number=numbers.animals(removals))
        else:
            value, detail = removals, _("removed; {number} landed", number=numbers.animals(landed))
        figures.append(Figure(label, numbers.animals(value), detail))
    return figures


def hunt_table(outcome: Outcome) -> Table:
    """Return each hunt's country, and its quota as landed animals and as total removals."""
    rows = [
        [say(hunt.name), _(hunt.community.country), quota(landed), quota(removals)]
        for hunt, landed, removals in zip(outcome.group.hunts, outcome.landed, outcome.plan.removals, strict=True)
    ]
    return Table([_("Hunt"), _("Country"), _("Landed animals"), _("Total removals")], rows, text_columns=(1,))


def quota_file(outcome: Outcome) -> Table:
    """Return the quotas as the table that `marmam allocate --hunts` reads.

    Found quotas come with their basis, so that a second search returns them unchanged.
    """
    plan = outcome.plan
    columns = {"removals": plan.removals, "landed": outcome.landed.tolist()} | (
        {"basis": plan.basis} if plan.basis else {}
    )
    rows = zip(outcome.group.hunts, *columns.values(), strict=True)
    return Table(["hunt_id", *columns], [[hunt.id, *(round(each, 6) for each in figures)] for hunt, *figures in rows])


def assumptions(assessment: AllocationAssessment, plan: Plan) -> list[str]:
    """Return a sentence for each choice that departs from the paper's own."""
    group, found = assessment.stock, []
    if plan.pbr_stocks:
        found.append(
            _(
                "For {stocks}, the limit is the potential biological removal (PBR) from the latest survey, with a recovery factor of {factor}. The chance shown is that of staying within it, and says nothing of growth.",
                stocks=listed(_(group.stocks[group.stock_index(name)].name) for name in plan.pbr_stocks),
                factor=float(plan.recovery_factor or group.advice.recovery_factor),
            )
        )
    if plan.weighting == "model":
        found.append(_("Hunts are split by the model's latest abundance, not by the latest surveys."))
    if plan.z is not None:
        found.append(_("Probable presence and absence are uncertain in these quotas (Z = {z}).", z=float(plan.z)))
    if assessment.hunting.assumed_years:
        found.append(assumed_rule(group))
    if assessment.is_carried:
        found.append(
            _(
                "Each draw of the fit is carried from {first} to {season} through the hunts' catches, with no change in survival, births or migration. A PBR stays that of its survey.",
                first=group.final_year,
                season=assessment.year,
            )
        )
    return found


def assumed_rule(group: AllocationStock) -> str:
    """Say what a hunt is assumed to land in a year with no entry."""
    return _(
        "A year with no entry is assumed to equal the hunt's mean of five years: {first} to {last}, or its latest entered years in their place.",
        first=group.recent_years[0],
        last=group.recent_years[1],
    )


def cautions(outcome: Outcome) -> list[str]:
    """Return the notes on what was inferred or calibrated, where it bears on these figures."""
    modelled = [stock.stock for stock in outcome.stocks if not stock.uses_pbr]
    options = [option for option in outcome.group.options if option.removals == outcome.plan.removals]
    return [
        *([calibration_note()] if modelled else []),
        *(_(each.note) for each in modelled if each.note),
        *(_(option.note) for option in options if option.note),
    ]


def calibration_note() -> str:
    """Say that parts of the model were calibrated on the paper's tables, and that some catches are inferred."""
    return _(
        "Two readings of the model were calibrated on the paper's tables, and some past catches are model-inferred from a damaged scan."
    )
