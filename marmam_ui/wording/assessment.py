"""Where a figure comes from, how far it can be trusted, and the parameters behind it."""

from collections.abc import Mapping

from marmam_core.advice.reference import Framework, Status
from marmam_core.arrays import Floats
from marmam_core.inference.posterior import summarise
from marmam_core.messages import Message
from marmam_core.stocks.assessment import Assessment, Check, Origin
from marmam_core.stocks.definition import CHOSEN_FACTOR, Stock
from marmam_ui.i18n import _, numbers, say
from marmam_ui.wording.blocks import Figure, Table


def disclaimer() -> str:
    return _(
        "marmam informs a decision and does not make it. It is not official advice from Fisheries and Oceans Canada (DFO)."
    )


def variant_name(stock: Stock) -> str:
    return next((_(variant.name) for variant in stock.info.variants if variant.id == stock.variant), "")


def stock_title(stock: Stock) -> str:
    variant = variant_name(stock)
    return f"{_(stock.info.name)} ({variant})" if variant else _(stock.info.name)


def origin_label(origin: Origin) -> str:
    return {"published": _("Published"), "recomputed": _("Recomputed"), "own": _("A user's own fit")}[origin]


def provenance(assessment: Assessment, origin: Origin | None = None) -> str:
    """Whose figures these are, and when their data end."""
    stock, origin = assessment.stock, origin or assessment.origin
    if origin == "published":
        return _("Published in {source}. Data end in {year}.", source=_(stock.info.source), year=stock.data_end_year)
    if origin == "own":
        whose = _("A user's own fit, not a published one. Data end in {year}.", year=stock.data_end_year)
    else:
        whose = _(
            "Recomputed from {source}. Data end in {year}.", source=_(stock.info.source), year=stock.data_end_year
        )
    chosen = [each.limit for each in assessment.advice() if each.recovery_factor_source == CHOSEN_FACTOR.template]
    if chosen:
        whose += " " + _("The recovery factor of {factor} is a user's choice.", factor=float(chosen[0].recovery_factor))
    return f"{whose} {_(stock.info.note)}".strip()


def unreliability(assessment: Assessment) -> str:
    """A warning if the fit failed its diagnostics; otherwise empty."""
    diagnostics = assessment.diagnostics
    if diagnostics is None or diagnostics.reliable:
        return ""
    problems = "; ".join(say(problem) for problem in diagnostics.problems)
    return _("This fit failed its checks: {problems}. Do not base a decision on its figures.", problems=problems)


def sampling(assessment: Assessment) -> str:
    if (posterior := assessment.posterior) is None:
        return _("This model has no fit: its parameters are drawn from stated ranges, so fitting changes nothing.")
    found = posterior.diagnostics
    methods = {"weighted": _("adaptive importance sampling"), "nuts": _("the No-U-Turn sampler (NUTS)")}
    return _(
        "{draws} draws by {method}, with seed {seed}. For the worst parameter they are worth {ess} independent draws.",
        draws=numbers.decimal(posterior.size),
        method=methods[found.sampler],
        seed=posterior.seed,
        ess=numbers.significant(found.min_ess, 2),
    )


def framework_names() -> dict[Framework, str]:
    return {
        "productivity": _("80% and 40% of the most productive abundance"),
        "largest": _("70% and 30% of the largest estimated abundance (N70, N30)"),
    }


def status_figure(status: Status, partial: bool = False) -> Figure:
    zones = {"healthy": _("Healthy zone"), "cautious": _("Cautious zone"), "critical": _("Critical zone")}
    if status.zone == "healthy":
        detail = _(
            "Chance of being above the precautionary level: {chance}",
            chance=numbers.probability(status.above_precautionary),
        )
    else:
        detail = _("Chance of being above the limit level: {chance}", chance=numbers.probability(status.above_limit))
    return Figure(_("Status of the modelled part") if partial else _("Status"), zones[status.zone], detail)


def parameter_table(assessment: Assessment, names: Mapping[str, Message] | None = None) -> Table:
    return draws_table(assessment.parameters(), names)


def draws_table(parameters: Mapping[str, Floats], names: Mapping[str, Message] | None = None) -> Table:
    rows = []
    for name, draws in parameters.items():
        summary = {key: numbers.significant(value) for key, value in summarise(draws).items()}
        label = say(names[name]) if names and name in names else name
        rows.append([label, summary["q50"], numbers.span(summary["q2.5"], summary["q97.5"])])
    return Table([_("Parameter"), _("Median"), _("95% interval")], rows)


def check_table(checks: list[Check]) -> Table:
    header = [_("Quantity"), _("Published"), _("Recomputed"), _("Gap"), _("Accepted gap"), _("Result")]
    rows = [
        [
            say(check.quantity),
            _check_number(check.published),
            _check_number(check.computed),
            numbers.signed_percent(check.computed / check.published - 1, 1) if check.published else "",
            "± " + numbers.significant(check.tolerance, 2),
            _verdict(check),
        ]
        for check in checks
    ]
    return Table(header, rows, text_columns=(5,))


def _check_number(value: float) -> str:
    return numbers.decimal(value) if abs(value) >= 1000 else numbers.exact(float(f"{value:.4g}"))


def _verdict(check: Check) -> str:
    if not check.passed:
        return _("Missed")
    if check.known_gap:
        return _("Known gap")
    return _("Agrees (calibrated)") if check.calibrated else _("Agrees")
