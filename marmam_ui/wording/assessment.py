"""Where a figure comes from, how far it can be trusted, and the parameters behind it."""

from collections.abc import Mapping
from typing import Any

from marmam_core import catalogue
from marmam_core.advice.reference import SETTLED, Status
from marmam_core.arrays import Floats
from marmam_core.catalogue import has_papers_figures
from marmam_core.inference.posterior import summarise
from marmam_core.messages import Message
from marmam_core.records.library import is_shipped
from marmam_core.results.result import Result
from marmam_core.stocks.assessment import Assessment
from marmam_core.stocks.check import Check
from marmam_core.stocks.definition import Stock
from marmam_core.stocks.model import Origin
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Figure, Table


def disclaimer() -> str:
    """Return the statement that marmam's figures are not official advice."""
    return _(
        "marmam informs a decision and does not make it. It is not official advice from Fisheries and Oceans Canada (DFO)."
    )


def variant_name(stock: Stock) -> str:
    """Return the translated name of the stock's variant, or an empty text if it has none."""
    return next((_(variant.name) for variant in stock.info.variants if variant.id == stock.variant), "")


def stock_title(stock: Stock) -> str:
    """Return the stock's translated name, with any variant in brackets."""
    variant = variant_name(stock)
    return f"{_(stock.info.name)} ({variant})" if variant else _(stock.info.name)


def modelled_title(stock: Stock) -> str:
    """Return the stock's title with the part that the model covers, for figures that are only that part's."""
    if stock.shares:
        return _("{stock}, counting its own animals only", stock=stock_title(stock))
    return (
        _("{stock}, {part} only", stock=stock_title(stock), part=_(stock.scope)) if stock.scope else stock_title(stock)
    )


def origin_label(origin: Origin) -> str:
    """Return the label that says whether figures are published, recomputed or a user's own."""
    return {"published": _("Published"), "recomputed": _("Recomputed"), "own": _("A user's own fit")}[origin]


def provenance(assessment: Assessment, origin: Origin | None = None) -> str:
    """Say whose figures these are, when their data end, and the stock's note."""
    is_published = (origin or assessment.origin) == "published"
    return f"{basis(assessment, origin)} {'' if is_published else _(assessment.stock.info.note)}".strip()


def basis(assessment: Assessment, origin: Origin | None = None) -> str:
    """Say whose figures these are, when their data end, and which terms of the PBR a user chose.

    Unlike `provenance`, it leaves out the stock's note. `origin` stands in for the assessment's own.
    """
    stock, origin = assessment.stock, origin or assessment.origin
    if origin == "published":
        return _("Published in {source}. Data end in {year}.", source=_(stock.info.source), year=stock.data_end_year)
    whose = _("A user's own fit, not a published one.")
    if origin != "own":
        whose = _("Recomputed from {source}.", source=_(stock.info.source))
        if is_shipped(stock.info.id) and not has_papers_figures(stock.info.id):
            whose = _("Fitted to this server's own data, which are not those of a published assessment.")
    sentences = [whose, say(assessment.data_end())]
    for ours in assessment.advice()[-1:]:
        if ours.is_factor_chosen:
            sentences.append(
                _("The recovery factor of {factor} is a user's choice.", factor=float(ours.limit.recovery_factor))
            )
        if ours.has_own_rmax:
            sentences.append(
                _("The PBR uses a maximum growth rate of {rmax}, chosen for this stock.", rmax=float(ours.limit.rmax))
            )
    return " ".join(sentences)


def survey_age(result: Result[Any, Any]) -> str:
    """Say how old the surveys are, if they are too young to be among the warnings. Otherwise the text is empty."""
    return say(age) if (age := result.survey_age) else ""


def chosen_assumptions(result: Result[Any, Any]) -> str:
    """Return a sentence for each assumption that the viewer has changed, or an empty text if there is none."""
    return " ".join(map(say, result.request.describe()))


def caveats(assessment: Assessment) -> list[str]:
    """Return the caveats of a fit's data, and then those of its stock.

    A saved stock takes the present wording of its paper's caveats.
    """
    stock = assessment.stock
    info = catalogue.stock_info(stock.info.id) if stock.info.id in catalogue.stock_ids() else stock.info
    of_data = [*(note.message for note in stock.data_notes), *assessment.data_caveats()]
    return [*map(say, of_data), *map(_, info.caveats)]


def unreliability(assessment: Assessment) -> str:
    """Return a warning if the fit failed its diagnostics, or else an empty text."""
    return say(failure) if (failure := assessment.failure) else ""


def sampling(assessment: Assessment) -> str:
    """Say how the posterior was drawn: its size, sampler, seed and smallest effective sample size."""
    if (posterior := assessment.posterior) is None:
        return _("This model has no fit: its parameters are drawn from stated ranges, so fitting changes nothing.")
    found = posterior.diagnostics
    methods = {
        "weighted": _("adaptive importance sampling"),
        "smc": _("sequential Monte Carlo"),
        "nuts": _("the No-U-Turn sampler (NUTS)"),
    }
    return _(
        "{draws} draws by {method}, with seed {seed}. For the worst parameter they are worth {ess} independent draws.",
        draws=numbers.decimal(posterior.size),
        method=methods[found.sampler],
        seed=posterior.seed,
        ess=numbers.significant(found.min_ess, 2),
    )


def framework_names() -> dict[Any, str]:
    """Return the words for each way of setting the precautionary and critical levels, by its id."""
    return {
        "productivity": _("80% and 40% of the most productive abundance"),
        "largest": _("70% and 30% of the largest estimated abundance (N70, N30)"),
    }


def status_figure(status: Status, part: str = "") -> Figure:
    """Return a stock's zone as a headline, with its chances of being above the levels.

    `part` names the part of the stock that it is about, if that is not the whole.
    """
    zones = {"healthy": _("Healthy zone"), "cautious": _("Cautious zone"), "critical": _("Critical zone")}
    precautionary = _(
        "Chance of being above the precautionary level: {chance}",
        chance=numbers.probability(status.above_precautionary),
    )
    limit = _("Chance of being above the critical level: {chance}", chance=numbers.probability(status.above_limit))
    detail = precautionary if status.zone == "healthy" else limit
    if not status.is_settled or (status.zone == "cautious" and status.chance < SETTLED):
        detail = f"{precautionary}. {limit}."
    value = zones[status.zone] if status.is_settled else _("Cannot tell from these data")
    return Figure(_("Status of {part}", part=_(part)) if part else _("Status"), value, detail)


def parameter_table(assessment: Assessment, names: Mapping[str, Message] | None = None) -> Table:
    """Return a table of a fit's parameters, in the units that people read. `names` gives their labels."""
    return draws_table(assessment.readable_parameters(), names)


def draws_table(parameters: Mapping[str, Floats], names: Mapping[str, Message] | None = None) -> Table:
    """Return a table of each parameter's median and 95% interval, from its values by [draw].

    `names` gives the labels. A parameter with none is shown under its own name.
    """
    rows = []
    for name, draws in parameters.items():
        summary = {key: numbers.significant(value) for key, value in summarise(draws).items()}
        label = say(names[name]) if names and name in names else name
        rows.append([label, summary["q50"], numbers.span(summary["q2.5"], summary["q97.5"])])
    return Table([_("Parameter"), _("Median"), _("95% interval")], rows)


def check_table(checks: list[Check]) -> Table:
    """Return a table of published figures against ours, with each one's gap, accepted gap and verdict."""
    header = [_("Quantity"), _("Published"), _("Recomputed"), _("Gap"), _("Accepted gap"), _("Result")]
    rows = [
        [
            say(check.quantity),
            _check_number(check.published),
            _check_number(check.computed),
            numbers.signed_percent(check.computed / check.published - 1, 1) if check.published else "",
            "± " + numbers.significant(check.tolerance, 2) if check.is_checked else "",
            _verdict(check),
        ]
        for check in checks
    ]
    return Table(header, rows, text_columns=(5,))


def _check_number(value: float) -> str:
    return numbers.decimal(value) if abs(value) >= 1000 else numbers.exact(float(f"{value:.4g}"))


def _verdict(check: Check) -> str:
    if not check.is_checked:
        return _("No check")
    if not check.passed:
        return _("Missed")
    if check.known_gap:
        return _("Known gap")
    return _("Agrees (calibrated)") if check.calibrated else _("Agrees")


def earlier_fit_name(earlier: Assessment) -> str:
    """Return what to call the fit that a refit replaced: the shipped one, or the user's own before it."""
    return _("The fit before") if earlier.origin == "own" else _("Shipped fit")
