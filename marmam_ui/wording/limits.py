"""PBR and TALC in words: the headline figures, and each step from abundance to landed catch."""

from collections.abc import Iterable
from typing import Any

from marmam_core.advice.objective import Aim
from marmam_core.advice.pbr import Abundance, CatchLimit, Species
from marmam_core.catalogue import load_stock
from marmam_core.messages import year_list
from marmam_core.results.result import Result
from marmam_core.stocks.assessment import Advice, Assessment
from marmam_ui.i18n import _, numbers
from marmam_ui.wording.blocks import Figure, Table


def talc_label() -> str:
    """Return the TALC's full name, with its abbreviation."""
    return _("Total allowable landed catch (TALC)")


def pbr_label() -> str:
    """Return the PBR's full name, with its abbreviation."""
    return _("Potential biological removal (PBR)")


def abundance_figure(part: Abundance) -> Figure:
    """Return an abundance estimate as a headline, with its year and its 95% interval."""
    interval = _("95% interval: {span}", span=numbers.span(numbers.abundance(part.low), numbers.abundance(part.high)))
    detail = f"{_(part.label)}. {interval}" if part.label else interval
    return Figure(_("Abundance in {year}", year=part.year), numbers.abundance(part.estimate), detail)


def paper(result: Result[Any, Any]) -> dict[str, object]:
    """Return the year of the published limits, and how the paper is cited."""
    shipped = load_stock(result.fit.stock.info.id)
    return {"year": shipped.final_year, "source": _(shipped.info.source)}


def published_sentence(result: Result[Any, Any]) -> str:
    """Give the paper's TALC, or else its PBR, with its year and source. With neither, the text is empty."""
    if (talc := result.published_limits.get("talc")) is not None:
        return _(
            "The published total allowable landed catch (TALC) is {talc} a year, for {year} ({source}).",
            talc=talc,
            **paper(result),
        )
    if (pbr := result.published_limits.get("pbr")) is not None:
        return _(
            "The published potential biological removal (PBR) is {pbr} a year, for {year} ({source}).",
            pbr=pbr,
            **paper(result),
        )
    return ""


def unit_sentence(unit: Advice, limit: CatchLimit) -> str:
    """Give a management unit's limit, as an estimate unless it is the published one."""
    sentence = limit_sentence(limit, unit.is_mixed)
    if unit.origin == "published":
        return sentence
    return _("Our estimate for {year}: {sentence}", year=unit.year, sentence=sentence[:1].lower() + sentence[1:])


def limit_sentence(limit: CatchLimit, is_mixed: bool = False) -> str:
    """Give the TALC and the PBR that it comes from, or the PBR alone for a stock with no hunt.

    `is_mixed` says that the stock is hunted among others.
    """
    if limit.talc is None:
        return _(
            "The potential biological removal (PBR) is {pbr} animals a year, from all human causes. With no hunt, there is no allowable landed catch.",
            pbr=numbers.animals(limit.pbr),
        )
    talc = _("The total allowable landed catch (TALC) is {talc} a year.", talc=numbers.limit(limit.talc))
    if is_mixed:
        talc = _(
            "The total allowable landed catch (TALC) is {talc} a year from this stock.", talc=numbers.limit(limit.talc)
        )
    origin = _(
        "It comes from a potential biological removal (PBR) of {pbr}, which also counts animals struck and lost.",
        pbr=numbers.animals(limit.pbr),
    )
    return f"{talc} {origin}"


def steps(limit: CatchLimit) -> Table:
    """Return a table of each step from abundance to Nmin, to the PBR, and to the TALC if there is one."""
    rows = [row for part in limit.parts for row in _part_steps(part, named=len(limit.parts) > 1)]
    nmin, pbr = numbers.animals(limit.nmin), numbers.animals(limit.pbr)
    if len(limit.parts) > 1:
        rows.append(
            [_("Minimum abundance of the whole stock"), " + ".join(numbers.animals(p.nmin) for p in limit.parts), nmin]
        )
    product = _(
        "Nmin × half the maximum growth rate × recovery factor = {nmin} × {rmax} ÷ 2 × {factor}",
        nmin=nmin,
        rmax=limit.rmax,
        factor=float(limit.recovery_factor),
    )
    rows.append([pbr_label(), product, pbr])
    if limit.loss_factor is not None and limit.talc is not None:
        quotient = _(
            "PBR ÷ loss factor = {pbr} ÷ {factor}",
            pbr=numbers.significant(limit.pbr, 4),
            factor=round(float(limit.loss_factor), 3),
        )
        rows.append([talc_label(), quotient, numbers.limit(limit.talc)])
    return Table([_("Step"), _("How"), _("Animals")], rows, text_columns=(1,))


def _part_steps(part: Abundance, named: bool) -> list[list[str]]:
    suffix = f", {_(part.label)}" if named else ""
    cv = numbers.significant(part.cv, 3)
    if part.margin != 1:
        method = _(
            "{margin} × the 20th percentile of the model's estimate. That margin is calibrated on the paper's own formula.",
            margin=float(part.margin),
        )
    elif part.nmin_method == "percentile":
        method = _("The 20th percentile of the model's estimate: 4 chances in 5 that the stock is larger")
    else:
        method = _("The 20th percentile of a log-normal estimate: N ÷ exp(0.842 × √ln(1 + CV²))")
    return [
        [
            _("Abundance (N)") + suffix,
            _("Estimate with a coefficient of variation (CV) of {cv}", cv=cv),
            numbers.animals(part.estimate),
        ],
        [_("Minimum abundance (Nmin)") + suffix, method, numbers.animals(part.nmin)],
    ]


def removals_sentence(limit: CatchLimit, landed: float, is_mixed: bool = False) -> str:
    """Say how many animals a yearly landed catch removes, losses included, and whether that is within the PBR.

    With `is_mixed`, the catch counts only this stock's animals.
    """
    removals = limit.removals(landed)
    values = {"landed": numbers.animals(landed), "removals": numbers.animals(removals)}
    removed = _("Landing {landed} a year removes about {removals}, losses included.", **values)
    if is_mixed:
        removed = _("Landing {landed} a year from this stock removes about {removals}, losses included.", **values)
    share = numbers.percent(removals / limit.pbr)
    if removals > limit.pbr:
        return f"{removed} " + _("That is above the PBR: {share} of it.", share=share)
    return f"{removed} " + _("That is within the PBR: {share} of it.", share=share)


def recent_catch_sentence(advice: Advice) -> str:
    """Give the recent mean landed catch and its years, or an empty text if there is none."""
    if (recent := advice.recent_catch) is None:
        return ""
    return mean_catch_sentence(recent.landed, recent.years, advice.is_mixed)


def mean_catch_sentence(landed: float, years: Iterable[int], is_mixed: bool) -> str:
    """Give a mean catch and the years behind it. In a mixed hunt, it is only what came from this stock."""
    values = {"landed": numbers.decimal(landed), "years": year_list(years)}
    if is_mixed:
        return _("About {landed} a year came from this stock in {years}.", **values)
    return _("The landed catch averaged {landed} a year in {years}.", **values)


def aim_names() -> dict[Aim, str]:
    """Return the words for each aim that an objective can have."""
    return {
        "no-decline": _("No decline"),
        "lose-at-most": _("Lose at most a share"),
        "at-least": _("At least so many animals"),
        "above-precautionary": _("Stay above the precautionary level"),
        "above-limit": _("Stay above the critical level"),
    }


def species_names() -> dict[Species, str]:
    """Return the words for each species group."""
    return {"cetacean": _("Whales and porpoises"), "walrus": _("Walrus"), "seal": _("Seals")}


def other_estimates(assessment: Assessment, shown: Advice, recovery_factor: float) -> str:
    """Give the PBR of the same stock's estimates other than `shown`, at the same recovery factor.

    Separate stocks are left out, so the text is empty where the assessment's units add up.
    """
    return " ".join(
        _(
            "{name}: a PBR of {pbr}, from an abundance of {abundance} in {year}.",
            name=_(other.name),
            pbr=numbers.animals(other.limit.with_recovery_factor(recovery_factor).pbr),
            abundance=numbers.abundance(sum(part.estimate for part in other.limit.parts)),
            year=other.year,
        )
        for other in assessment.advice()
        if other.id != shown.id and not assessment.advice_adds_up
    )
