"""Setting a stock up for a fit: the questions that only its biologist can answer, and the settings behind them."""

from collections.abc import Callable
from functools import partial

from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError
from marmam_core.production.defaults import default_priors
from marmam_core.production.parameters import (
    AT_CAPACITY,
    MAX_LOSS_PERIODS,
    NO_LOSSES,
    PARAMETER_NAMES,
    LossPeriod,
    variation_percent,
    with_median_variation,
)
from marmam_core.production.stock import ProductionStock
from marmam_ui.dashboard.settings import SettingsForm
from marmam_ui.i18n import _, numbers

Step = Callable[[SettingsForm, ProductionStock], ProductionStock]


def ask(settings: SettingsForm, stock: ProductionStock, last_catch: int) -> ProductionStock:
    """List the questions, and return the stock as they are answered. What is wrong goes to `settings.problems`.

    `last_catch` is the last year of the stock's own table. Catches entered since are always animals landed.
    """
    return _applied(settings, stock, _ask_start, partial(_ask_losses_included, last_catch))


def adjust(settings: SettingsForm, stock: ProductionStock) -> ProductionStock:
    """List the priors and the other settings, and return the stock with them. Problems go to `settings.problems`."""
    return _applied(settings, stock, _extra_error, _least_abundance, _loss_periods, _size, _priors)


def _applied(settings: SettingsForm, stock: ProductionStock, *steps: Step) -> ProductionStock:
    for step in steps:
        try:
            stock = step(settings, stock)
        except InputError as problem:
            settings.problems.append(problem.message)
    return stock


def _ask_start(settings: SettingsForm, stock: ProductionStock) -> ProductionStock:
    year, given = stock.first_year, stock.priors.start_share
    answers = {} if given else {"as-set-up": _("Keep the stock's own prior on its size in {year}", year=year)}
    answers |= {
        "unknown": _("Yes, or I do not know"),
        "at-capacity": _("No: it was at its natural size"),
        "share": _("Yes, and I know about how much of it was left"),
    }
    stated = given.arguments[0] if given and given.is_fixed else None
    usual = "at-capacity" if given == AT_CAPACITY else "share" if stated else next(iter(answers))
    # An answer is for one year: a table that starts in another is asked about afresh.
    name, usual_percent = f"start-{year}", round(100 * stated, 6) if stated else None
    answer = settings.choice(name, _("Was this stock hunted before {year}?", year=year), answers, usual, "radio")
    label = _("Percent of its natural size left in {year}", year=year)
    percent = settings.number(f"left-{year}", label, usual_percent, when=(name, ["share"]))
    settings.note(
        _("The fit then allows for any start from 5% to 100% of the natural size (the carrying capacity)."),
        (name, ["unknown"]),
    )
    if answer != "share":
        return stock if answer == usual else stock.with_start(answer)
    if percent is None or not 1 <= percent <= 100:
        raise InputError("Give the percent of the stock that was left in {year}, from 1 to 100.", year=year)
    return stock.with_start(stated if stated and percent == usual_percent else percent / 100)


def _ask_losses_included(last_catch: int, settings: SettingsForm, stock: ProductionStock) -> ProductionStock:
    given = stock.loss_periods[0] if _includes_losses(stock) else None
    first, last = stock.first_year, given.last_year if given else last_catch
    question = _(
        "Do the catches of {first} to {last} include animals that were struck and lost?", first=first, last=last
    )
    answers = {"no": _("No: they are animals landed"), "yes": _("Yes: they are all the animals killed")}
    if settings.choice("losses-included", question, answers, "yes" if given else "no", "radio") == "yes":
        return stock.replace(loss_periods=()).with_losses(first, last)
    return stock.replace(loss_periods=()) if given else stock


def _includes_losses(stock: ProductionStock) -> bool:
    return [(each.first_year, each.struck_and_lost) for each in stock.loss_periods] == [(stock.first_year, NO_LOSSES)]


def _extra_error(settings: SettingsForm, stock: ProductionStock) -> ProductionStock:
    label = _("Allow extra survey error, beyond each survey's own uncertainty")
    is_on = settings.tick("extra-error", label, stock.priors.extra_survey_sd is not None)
    settings.note(_("A survey's CV leaves out that more animals are there to be seen in some years than in others."))
    return stock.with_extra_error(is_on)


def _least_abundance(settings: SettingsForm, stock: ProductionStock) -> ProductionStock:
    label = _("Fewest animals that there can ever have been")
    return stock.with_least_abundance(settings.number("at-least", label, stock.least_abundance or None, "count") or 0.0)


def _loss_periods(settings: SettingsForm, stock: ProductionStock) -> ProductionStock:
    """One period more than is saved is listed, so that it can be chosen and filled in with no round trip."""
    if _includes_losses(stock):
        return stock
    given, saved = stock.loss_periods, settings.entries.get("periods")
    most = min(max(saved if type(saved) is int else 0, len(given)) + 1, MAX_LOSS_PERIODS)
    label = _("Periods when more animals, or fewer, were struck and lost")
    count = settings.choice("periods", label, {each: str(each) for each in range(most + 1)}, len(given))
    usual = LossPeriod(
        first_year=stock.first_year, last_year=stock.first_year, struck_and_lost=stock.priors.struck_and_lost
    )
    title, rows = stock.parameter_names["struck_and_lost"], []
    for row, period in enumerate([*given, *[usual] * most][:most]):
        when = "periods", range(row + 1, most + 1)
        with settings.unused(row >= count):
            with settings.group(_("Period {number}", number=row + 1), when=when):
                first = settings.whole(f"period-from-{row}", _("From"), period.first_year)
                last = settings.whole(f"period-to-{row}", _("To"), period.last_year)
            rows.append((first, last, settings.prior(f"period-{row}", title, period.struck_and_lost, when)))
    if len({(first, last) for first, last, _prior in rows[:count]}) < count:
        raise InputError("Two periods of losses have the same years.")
    stock = stock.replace(loss_periods=())
    for first, last, prior in rows[:count]:
        stock = stock.with_losses(first, last, prior)
    return stock


def _size(settings: SettingsForm, stock: ProductionStock) -> ProductionStock:
    """Only with a start that is a share of K can K be solved for."""
    if not stock.priors.start_share:
        return stock
    sizes = {"recent": _("Its recent abundance"), "capacity": _("Its carrying capacity")}
    has_capacity_edits = any(name.startswith("carrying_capacity-") for name in settings.entries)
    usual = "recent" if stock.priors.recent_abundance and not has_capacity_edits else "capacity"
    default = default_priors(stock.advice.species, stock.landed_catches, stock.surveys).recent_abundance
    recent = stock.with_priors(recent_abundance=stock.priors.recent_abundance or default)
    with settings.group():
        size = settings.choice("size", _("The prior on the stock's size is for"), sizes, usual)
        year = settings.whole("recent-year", _("In year"), recent.recent_year or 0, when=("size", ["recent"]))
    return recent.replace(recent_year=year) if size == "recent" else stock.with_priors(recent_abundance=None)


def _priors(settings: SettingsForm, stock: ProductionStock) -> ProductionStock:
    """List those that no question or setting above has shown."""
    shown = {*stock.named_periods, *stock.uncertain_hunts, *["start_share"] * stock.has_stated_start}
    priors = {}
    for name, prior in stock.active_priors.items():
        if name == "process_precision":
            priors[name] = _variation(settings, prior)
        elif name not in shown:
            priors[name] = settings.prior(name, stock.parameter_names[name], prior)
    stock = stock.with_priors(**priors)
    stock.require_plausible()
    return stock


def _variation(settings: SettingsForm, usual: Prior) -> Prior:
    """List the boxes for good and bad years, and return the prior on the process precision.

    A precision is hard to read, so a percentage a year may be given. It moves that prior and keeps its shape.
    """
    name = "process_precision"
    ways = {"percent": _("A percentage a year"), "precision": _("A prior on its precision")}
    has_edits = any(each.startswith(f"{name}-") for each in settings.entries)
    start = float(f"{variation_percent(usual.quantile(0.5)):.2g}")
    with settings.group(_("Good and bad years (change in the stock by chance, each year)")):
        way = settings.choice("variation-as", _("Given as"), ways, "precision" if has_edits else "percent")
        percent = settings.number("variation", _("Usual size (% a year)"), start, when=("variation-as", ["percent"]))
    with settings.unused(way != "precision"):
        prior = settings.prior(name, PARAMETER_NAMES[name], usual, ("variation-as", ["precision"]))
    try:
        if way == "percent":
            prior = usual if percent == start else with_median_variation(usual, (percent or 0) / 100)
    except InputError as problem:
        settings.problems.append(problem.message)
        return usual
    high, median, low = (
        numbers.significant(each, 2) for each in variation_percent(prior.quantile([0.025, 0.5, 0.975]))
    )
    settings.note(_("About {median}% a year; 95% between {low}% and {high}%.", median=median, low=low, high=high))
    return prior
