"""The briefing of a surplus-production stock: harvest options side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, get_args

from marmam_core import catalogue
from marmam_core.advice.objective import MAX_HORIZON, Objective
from marmam_core.advice.reference import Framework
from marmam_core.advice.risk import RiskCurve, require_catch
from marmam_core.advice.season import usual_season
from marmam_core.api.production import require_production
from marmam_core.messages import InputError, Message, require_between
from marmam_core.production.ahead.futures import Futures
from marmam_core.production.ahead.rules import RuleComparison
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.comparison import Option, Outcome, across_variants, compare_options, long_run_risks
from marmam_core.production.outlook import Outlook
from marmam_core.production.projection import Setting
from marmam_core.production.trust import checklist
from marmam_core.records.record import Record
from marmam_ui.briefing.content import Alert, Block, Bullets, Case, Figures, Markup, Note, Pair, Picture, Section
from marmam_ui.briefing.settings import Settings, set_arguments, written
from marmam_ui.charts.curves import risk_chart
from marmam_ui.i18n import _, numbers
from marmam_ui.production.briefing import rules
from marmam_ui.production.briefing.slider import slider
from marmam_ui.production.charts.history import history_chart
from marmam_ui.production.charts.options import cards_html, change_chart, change_height
from marmam_ui.production.wording import comparison, season, sharing, trust
from marmam_ui.production.wording import harvest as wording
from marmam_ui.production.wording import objective as aims
from marmam_ui.wording.assessment import framework_names, status_figure
from marmam_ui.wording.blocks import Figure

MOST_ROWS_BESIDE = 25

Shares = Sequence[tuple[str, float]]


@dataclass(frozen=True)
class Choices:
    """With no options, the recent catch and the TALC. Each option has its own losses."""

    options: Sequence[Option]
    objective: Objective
    framework: Framework
    season: int
    entered: Mapping[int, float]
    follows_catches: bool
    # A catch, and each community's share of it.
    sharing: tuple[int, Shares] | None
    rules: RuleComparison | None = None

    @classmethod
    def of(
        cls,
        outlook: Outlook,
        options: Sequence[Option],
        objective: Objective,
        framework: Framework,
        sharing: tuple[int, Shares] | None = None,
        rules: RuleComparison | None = None,
    ) -> "Choices":
        carried = outlook.season, outlook.entered, outlook.follows_catches
        return cls(options, objective, framework, *carried, sharing, rules)

    def outlook(self, fitted: ProductionAssessment) -> Outlook:
        return Outlook.of(fitted, self.season, self.entered, self.follows_catches)


def read(
    assessment: ProductionAssessment,
    given: Settings,
    saved: Record | None = None,
    options: Sequence[Option] = (),
    shares: Shares = (),
) -> Choices:
    """With no season, the years are the assessment's own. With one, a saved record fills in what is not given."""
    stock, named = assessment.stock, given.whole("season", None)
    saved = None if named is None else saved
    usual = (saved and saved.objective) or Objective()
    objective = Objective.named(
        given.text("objective") or usual.name, given.number("chance", usual.chance), given.whole("years", usual.years)
    )
    start = given.whole("start_year", stock.final_year) if named is None else named
    require_between(start, stock.final_year, stock.final_year + MAX_HORIZON, Message("The first year"))
    typed = {year: given.number(f"landed{year}", None) for year in range(stock.final_year, start)}
    entered = (saved.catches_of(stock) if saved else {}) | {
        year: catch for year, catch in typed.items() if catch is not None
    }
    outlook = Outlook.of(assessment, start, entered, follows_catches=named is not None)
    if any(len(option.catches) > objective.years for option in options):
        raise InputError("An option has more catches than the {years} years ahead.", years=objective.years)
    if ((shared := given.whole("shared_catch", None)) is None) != (not shares):
        raise InputError("Give --share for each community, and the catch to share as --set shared_catch=N.")
    lost = given.number("struck_and_lost", None)
    chosen = [
        replace(
            option,
            struck_and_lost=given.number(f"struck_and_lost{number}", option.struck_and_lost if lost is None else lost),
        )
        for number, option in enumerate(options or (saved and saved.options) or comparison.starting_options(outlook), 1)
    ]
    framework = given.choice("levels", get_args(Framework), "productivity")
    split = (int(require_catch(shared)), shares) if shared is not None else saved and sharing.chosen(saved, stock)
    return Choices.of(
        outlook, chosen, objective, framework, split or None, rules.read(given, saved.rules if saved else None)
    )


def case(assessment: ProductionAssessment, choices: Choices) -> Case:
    outlook, aim, framework = choices.outlook(assessment), choices.objective, choices.framework
    stock, options = outlook.stock, choices.options or comparison.starting_options(outlook)
    shared_losses = _shared_losses(options)
    setting, levels = outlook.setting(aim.years, shared_losses), outlook.reference_levels(framework)
    outcomes = compare_options(outlook, options, setting, framework, aim)
    first, findings, curve = outcomes[0].projection, checklist(outlook), outlook.curve(aim, framework, shared_losses)
    long_run = long_run_risks(outlook, options, setting, framework)

    def went_on(landed: Sequence[float]) -> list[float]:
        return long_run_risks(outlook, [Option("", (catch,), shared_losses) for catch in landed], setting, framework)

    largest = aims.largest_sentence(curve.catch_at(aim.accepted_risk), curve.probability(0), went_on)
    results: list[Block] = [
        comparison.decision_table(outcomes, aim, long_run),
        Note(f"{wording.catch_landmarks(outlook)} {largest}"),
        Picture(change_chart(outcomes), change_height(outcomes)),
    ]
    if len(options) == 1:
        results.append(Figures(wording.outcome(outlook, options[0], first, levels, long_run[0])))
    years = {"first": first.start_year, "last": first.end_year - 1}
    is_past = season.is_past(outlook)
    return Case(
        assessment=outlook,
        question=_("What did the assessment give for {first} to {last}?", **years)
        if is_past
        else _("How many animals should be landed each year from {first} to {last}?", **years),
        answer=comparison.summary_sentence(outcomes, aim),
        after_answer=[
            comparison.meeting_sentence(outcomes, aim),
            Alert(comparison.collapse_warnings(outcomes)),
            Alert(" ".join(comparison.long_run_warnings(options, long_run))),
            Alert(" ".join(season.cautions(outlook, findings))),
            wording.scope(stock),
            Note(season.age_note(outlook)),
        ],
        sections=[
            Section(_("The options"), results),
            *_sharing(choices),
            *_ranking(outlook, options, setting, choices),
            Section(
                _("Which catch goes with which risk?"), _risks(outlook, options, aim, curve, shared_losses, went_on)
            ),
            *(rules.sections(Futures(outlook, aim, framework), choices.rules) if choices.rules else ()),
            Section(
                _("Where the stock stands"),
                [Figures(_headline(outlook, framework)), Picture(history_chart(outlook, levels), 190)],
            ),
            Section(_("Catches before the {year} season", year=outlook.season), season.catch_tables(outlook)),
        ],
        assumptions=[
            aims.statement(aim, outlook.season),
            *wording.assumptions(stock, shared_losses)[:-1],
            *_yearly_catches(outcomes),
            _(
                "The catches are landed animals. Those struck and lost come on top, at the model's estimated rate unless the table gives another."
            ),
            _("The TALC and the PBR use a recovery factor of {factor}.", factor=float(stock.advice.recovery_factor))
            + f" {_(stock.advice.recovery_factor_source)}",
            _("{name}: {value}", name=_("Precautionary and limit levels"), value=framework_names()[framework])
            + ". "
            + _(
                "Above the precautionary level a stock is in the healthy zone; below the limit level, in the critical zone. These levels are computed here and are not adopted ones."
            ),
        ],
        checks=[trust.verdict(findings), Bullets(trust.warnings(findings))],
        options=[comparison.full_name(outcome) for outcome in outcomes],
        nothing_to_sign=_(
            "There is nothing to sign here, because {year} is over. For a decision, make a briefing for the coming season.",
            year=outlook.season,
        )
        if is_past
        else "",
        most_pages=Case.most_pages + bool(choices.rules),
        arguments=_arguments(outlook, outcomes, choices),
        results={
            "start_year": first.start_year,
            "end_year": first.end_year,
            "talc": outlook.limit.talc,
            "options": list(map(_fields, outcomes, long_run)),
        },
    )


def page_settings(assessment: ProductionAssessment) -> dict[str, str]:
    return {"season": str(usual_season(assessment.stock.final_year))}


def take_home(assessment: ProductionAssessment, choices: Choices) -> dict[str, Case]:
    """The slider and the advice lead. Harvest rules are left to the PDF: their trials can take a minute."""
    outlook, aim = choices.outlook(assessment), choices.objective
    options = [comparison.translated(each, outlook) for each in choices.options or comparison.starting_options(outlook)]
    whole = case(assessment, replace(choices, options=options, rules=None))
    start, lost = choices.sharing[0] if choices.sharing else options[0].catches[0], _shared_losses(options)
    lead: list[Block] = [
        slider(outlook, aim, choices.framework, lost, start, max(max(each.catches) for each in options)),
        Alert(" ".join(season.cautions(outlook, checklist(outlook)))),
        *wording.assumptions(outlook.stock, lost),
        Figures(_headline(outlook, choices.framework)),
    ]
    outcomes = compare_options(outlook, options, outlook.setting(aim.years), choices.framework, aim)
    after = [block for block in whole.after_answer if block not in lead]
    return {"": replace(whole, lead=lead, after_answer=[*after, Markup(cards_html(outcomes, aim))])}


def _shared_losses(options: Sequence[Option]) -> float | None:
    return options[0].struck_and_lost if len({each.struck_and_lost for each in options}) == 1 else None


def _headline(outlook: Outlook, framework: Framework) -> list[Figure]:
    """The home page's status is against the default levels; here it must be against those in the chart."""
    return [*season.headline(outlook)[:-1], status_figure(outlook.status(framework), bool(outlook.stock.other_parts))]


def _sharing(choices: Choices) -> list[Section]:
    if choices.sharing is None:
        return []
    table, note = sharing.tags_table(*choices.sharing), Note(sharing.rounding_note())
    is_short = len(table.rows) <= MOST_ROWS_BESIDE  # blocks side by side cannot run on to the next page
    return [Section(sharing.tags_title(choices.sharing[0]), [Pair(table, note, 0.6)] if is_short else [table, note])]


def _ranking(outlook: Outlook, options: Sequence[Option], setting: Setting, choices: Choices) -> list[Section]:
    """The other variants are always the shipped ones, which the briefing's command can find again."""
    stock = outlook.stock
    if not stock.variant or stock.info.id not in catalogue.stock_ids():
        return []
    variants = [
        outlook if each.id == stock.variant else require_production(catalogue.load_assessment(stock.info.id, each.id))
        for each in catalogue.stock_info(stock.info.id).variants
    ]
    if len(risks := across_variants(outlook, variants, options, setting, choices.framework, choices.objective)) < 2:
        return []
    table, note = comparison.variant_table(options, risks, choices.objective), Note(comparison.added_catch_note(risks))
    if len(options) == 1:
        return [Section(_("The same catch in each variant"), [table, note])]
    return [Section(_("Does the ranking hold across the variants?"), [comparison.ranking_sentence(risks), table, note])]


def _risks(
    outlook: Outlook,
    options: Sequence[Option],
    aim: Objective,
    curve: RiskCurve,
    lost: float | None,
    long_run: aims.LongRun,
) -> list[Block]:
    printed, notes = wording.published_points(outlook, aim, lost), aims.two_goals(outlook, aim, curve)[1][1:]
    if any(option.struck_and_lost != lost for option in options):
        notes.append(_("This curve uses the model's estimated losses, not those set for an option."))
    chart = Picture(risk_chart(aim, curve, wording.landmarks(outlook), printed), 190)
    return [Pair(chart, aims.risk_table(aim, curve, printed, long_run), 0.52), Note(" ".join(notes))]


def _yearly_catches(outcomes: Sequence[Outcome]) -> list[str]:
    return [
        _(
            "“{name}” lands, year by year from {year}: {catches}.",
            name=outcome.option.name,
            year=outcome.projection.start_year,
            catches="; ".join(map(numbers.exact, outcome.catches)),
        )
        for outcome in outcomes
        if len(set(outcome.catches)) > 1
    ]


def _arguments(outlook: Outlook, outcomes: Sequence[Outcome], choices: Choices) -> list[str]:
    """A saved file may hold other choices, so a season comes with all of these."""
    aim, words = choices.objective, list[str]()
    chosen: dict[str, Any] = {"start_year": outlook.season, "levels": choices.framework}
    has_season = outlook.follows_catches and (outlook.is_carried or not season.is_past(outlook))
    if has_season:
        words += ["--season", str(chosen.pop("start_year"))]
    if has_season or (aim.name, aim.chance) != (Objective().name, Objective().chance):
        words += ["--objective", aim.name, "--chance", written(aim.chance)]
    chosen |= {f"landed{year}": catch for year, catch in outlook.catches_since.items() if year in outlook.entered}
    if choices.sharing:
        chosen["shared_catch"] = choices.sharing[0]
        words += [
            word for name, weight in choices.sharing[1] for word in ("--share", f"{name}={written(float(weight))}")
        ]
    for number, outcome in enumerate(outcomes, 1):
        catches = list(outcome.catches)
        while len(catches) > 1 and catches[-1] == catches[-2]:
            catches.pop()
        words += ["--catch", written(catches)]
        chosen[f"struck_and_lost{number}"] = outcome.option.struck_and_lost
    chosen |= rules.settings(choices.rules) if choices.rules else {}
    defaults = {"start_year": outlook.stock.final_year, "levels": "productivity"}
    return [*words, "--years", str(aim.years), *set_arguments(chosen, defaults)]


def _fields(outcome: Outcome, long_run_risk: float) -> dict[str, Any]:
    projection = outcome.projection
    return {
        "name": outcome.option.name,
        "catches": outcome.catches,
        "probability_of_decline": projection.probability_of_decline,
        "probability_of_objective": 1 - outcome.risk,
        "probability_below_limit_in_50_years": long_run_risk,
        "probability_of_collapse": projection.probability_of_collapse,
        "probability_above_precautionary": outcome.status.above_precautionary,
        "probability_above_limit": outcome.status.above_limit,
        "final_abundance": dict(zip(("q50", "q2.5", "q97.5"), projection.fan.at(projection.end_year), strict=True)),
    }
