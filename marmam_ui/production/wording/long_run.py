"""What follows if a catch goes on: the chance of falling below the critical level, or of getting back above a level."""

from marmam_core.advice.recovery import LEVEL_NAMES, Level, Recovery
from marmam_core.advice.reference import SETTLED
from marmam_core.production.comparison import LONG_RUN_YEARS, LongRun
from marmam_core.results.production.result import Result
from marmam_ui.i18n import _, numbers


def headers(level: Level | None, is_short: bool = False) -> list[str]:
    """Name the `cells` of a stock that has this level to regain."""
    falling = _("Chance of falling below the critical level within {years} years", years=LONG_RUN_YEARS)
    if is_short:
        falling = _("Critical within {years} years", years=LONG_RUN_YEARS)
    falling_header = [] if level == "limit" else [falling]
    return falling_header + ([recovery_header(level)] if level else [])


def recovery_header(level: Level) -> str:
    """Return the heading of a column of `recovery_cell`s."""
    return _("Likely back above {level} by", level=LEVEL_NAMES[level])


def cells(long_run: LongRun) -> list[str]:
    """Return the cells under `headers`: the chance of falling and the recovery, each only where it applies."""
    falling = [] if long_run.chance_of_falling is None else [numbers.probability(long_run.chance_of_falling)]
    return falling + ([recovery_cell(long_run.recovery)] if long_run.recovery else [])


def recovery_cell(recovery: Recovery) -> str:
    """Write the year of likely recovery, with the chance of recovery in the last year in brackets."""
    values = {"chance": numbers.probability(recovery.chance), "last": recovery.last_year}
    return _("{year} ({chance} in {last})", year=likely_year(recovery), **values)


def likely_year(recovery: Recovery) -> str:
    """Write the year by which the stock is likely to be back above its level, or "Not by" the last year."""
    return str(recovery.likely_year or _("Not by {year}", year=recovery.last_year))


def went_on(long_run: LongRun) -> str:
    """Say what follows if the catch goes on: the chance of falling below the critical level, and any recovery."""
    sentences = [recovery_sentence(long_run.recovery)] if long_run.recovery else []
    if long_run.chance_of_falling is not None:
        falling = _(
            "If that catch went on, the chance of falling below the critical level within {years} years is {chance}.",
            years=LONG_RUN_YEARS,
            chance=numbers.chance(long_run.chance_of_falling),
        )
        sentences.insert(0, falling)
    return " ".join(sentences)


def recovery_sentence(recovery: Recovery) -> str:
    """Say when the stock is likely to be back above its level at a catch just named, or else give the chance."""
    values = {
        "level": LEVEL_NAMES[recovery.level],
        "last": recovery.last_year,
        "chance": numbers.chance(recovery.chance),
    }
    if recovery.likely_year is None:
        return _("At that catch, the chance that the stock is above {level} in {last} is only {chance}.", **values)
    return _(
        "At that catch, the stock is likely ({likely}) to be back above {level} by {year}. In {last}, the chance is {chance}.",
        likely=numbers.chance(SETTLED),
        year=recovery.likely_year,
        **values,
    )


def against_no_hunt(result: Result) -> str:
    """Give the recovery under the one option on show, and that with no hunt. Empty for a stock that is not low."""
    if (recovery := result.long_runs[0].recovery) is None:
        return ""
    # A recovery that is not likely is among the option's warnings.
    sentences = [recovery_sentence(recovery)] if recovery.likely_year else []
    if any(result.options[0].catches) and (unhunted := result.long_runs_at((0.0,))[0].recovery):
        sentences.append(with_no_hunt(unhunted))
    return " ".join(sentences)


def with_no_hunt(recovery: Recovery) -> str:
    """Say when an unhunted stock is likely to be back above its level, or else the chance of that in the last year."""
    level = LEVEL_NAMES[recovery.level]
    if recovery.likely_year:
        return _(
            "With no hunt, the stock is likely to be back above {level} by {year}.",
            level=level,
            year=recovery.likely_year,
        )
    return _(
        "With no hunt, the chance that the stock is above {level} in {last} is {chance}.",
        level=level,
        last=recovery.last_year,
        chance=numbers.chance(recovery.chance),
    )
