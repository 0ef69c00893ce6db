"""The rules on trial. They live in the address, and start from the comparison that the record keeps."""

import streamlit as st

from marmam_core.advice.objective import MAX_HORIZON
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.production.ahead.rules import (
    CV_RANGE,
    MAX_LAG,
    MAX_RULES,
    MAX_SURVEY_INTERVAL,
    PBR_KINDS,
    Kind,
    Rule,
    RuleComparison,
    Schedule,
)
from marmam_core.production.outlook import Outlook
from marmam_core.results.production.result import Result
from marmam_ui.dashboard import controls, elements, open_record, recovery_factor, view, widgets
from marmam_ui.i18n import _, numbers
from marmam_ui.production.wording import rules as wording
from marmam_ui.production.wording.plans import catch_label

SLOTS = [f"rule{number}" for number in range(1, MAX_RULES + 1)]
NAMES = ["survey_every", "survey_cv", "lag", "rule_years", "need"]
NAMES += [slot + part for slot in SLOTS for part in ("", "_catch", "_factor", "_cap")]
CVS = [CV_RANGE[0], *controls.steps(0.05, 1.0, 0.05)]
# No cap is the far end of its slider.
NO_CAP = 2.0
CAPS = [0.01, *controls.steps(0.05, 0.5, 0.05), 0.75, 1.0, NO_CAP]


def choose_cv(stock: Result) -> float:
    """Draw the slider of the future surveys' coefficient of variation, and return it."""
    label = _("Survey uncertainty (CV)")
    return controls.scale("survey_cv", label, stock.rules.schedule.survey_cv, CVS, numbers.exact)


def choose(stock: Result) -> tuple[RuleComparison, list[str]]:
    """Draw the survey schedule, the need and the rules. Return their comparison, and each rule's name in `SLOTS`."""
    outlook, start, rules = stock.outlook, stock.rules, dict[str, Rule]()
    every_place, cv_place, lag_place, years_place, need_place = st.columns(5, gap="medium")
    with every_place:
        label = _("Years between surveys")
        every = controls.slider("survey_every", label, start.schedule.survey_every, 1, MAX_SURVEY_INTERVAL, 1)
    with cv_place:
        cv = choose_cv(stock)
    with lag_place:
        lag = controls.slider("lag", _("Years from a survey to its limit"), start.schedule.lag, 0, MAX_LAG, 1)
    with years_place:
        years = controls.slider("rule_years", _("Years to test"), start.schedule.years, 1, MAX_HORIZON, 1)
    with need_place:
        given = outlook.recent_landed if start.need is None else float(start.need)
        label = _("Need (from this stock, a year)") if outlook.stock.hunts else _("Need (landed a year)")
        need = controls.number("need", label, given, 0.0, MAX_CATCH)
    for at, (slot, column) in enumerate(zip(SLOTS, st.columns(MAX_RULES, border=True), strict=True)):
        with column:
            if rule := _choose_rule(outlook, at, start.rules[at] if at < len(start.rules) else None):
                rules[slot] = rule
    with widgets.expander(_("What each rule does")):
        elements.bullets([*wording.kind_meanings(), recovery_factor.meaning()])
    kept_need = start.need if need == given else need
    return RuleComparison(tuple(rules.values()), Schedule(years, every, cv, lag), kept_need), list(rules)


def _choose_rule(outlook: Outlook, at: int, start: Rule | None) -> Rule | None:
    slot, names = SLOTS[at], {str(kind): name for kind, name in wording.kind_names().items()}
    names |= {"none": _("No rule")} if at else {}
    chosen = view.read(slot, view.one_of(names), start.kind if start else "none")
    widgets.choice(slot, _("Rule {number}", number=at + 1), chosen, lambda new: view.keep(slot, new), names)
    kind: Kind | None = next((each for each in wording.kind_names() if each == chosen), None)
    if kind is None:
        return None
    amount = start.amount if start and start.kind == kind else None
    if kind == "constant":
        catch = outlook.whole_talc if amount is None else float(amount)
        return Rule(kind, controls.number(f"{slot}_catch", catch_label(outlook.stock), catch, 0.0, MAX_CATCH))
    if kind in PBR_KINDS:
        given = amount or outlook.limit.recovery_factor
        factor = controls.scale(f"{slot}_factor", _("Recovery factor"), given, recovery_factor.STEPS, numbers.exact)
        amount = amount if factor == given else factor
    cap = controls.scale(
        f"{slot}_cap",
        _("Largest change at once"),
        (start and start.max_change) or NO_CAP,
        CAPS,
        lambda share: _("Any") if share > 1 else numbers.percent(share),
    )
    return Rule(kind, amount, None if cap > 1 else cap)


def offer_keeping(comparison: RuleComparison) -> None:
    """Draw the button that keeps this comparison in the record or, if it is there, takes it out."""

    def keep(rules: RuleComparison | None) -> None:
        open_record.edit(lambda record: record.replace(rules=rules))
        for name in NAMES if rules else ():
            view.keep(name, None)

    if widgets.pressed("keep-rules"):  # here, so that it has any value typed just before the click
        keep(comparison)
        view.rerun()
    if comparison == open_record.shown().record.rules:
        elements.note(_("This comparison is in the record, and in the briefing."))
        widgets.button(_("Take it out of the record"), "drop-rules", lambda: keep(None), icon=":material/close:")
    else:
        label = _("Keep this comparison in the record")
        widgets.button(label, "keep-rules", type="primary", icon=":material/push_pin:")
