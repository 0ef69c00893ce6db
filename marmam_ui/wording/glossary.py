"""The terms, and how the models work, in plain words."""

from marmam_ui.i18n import _
from marmam_ui.wording.blocks import Table
from marmam_ui.wording.limits import pbr_label, talc_label


def glossary() -> Table:
    """Return the table of terms and their meanings."""
    terms = [
        (_("Stock"), _("A group of animals that is counted and managed as one.")),
        (_("Landed catch"), _("Animals that hunters bring in.")),
        (_("Struck and lost"), _("Animals that are hit but not brought in. They are counted as dead.")),
        (_("Total removals"), _("The landed catch plus the animals struck and lost.")),
        (
            pbr_label(),
            _(
                "A cautious yearly limit on all deaths caused by people. It is set so that a stock can reach, or stay at, the size at which it grows fastest."
            ),
        ),
        (talc_label(), _("The potential biological removal, less the animals expected to be struck and lost.")),
        (
            _("Minimum abundance (Nmin)"),
            _("A low estimate of the number of animals: there are 4 chances in 5 that the true number is higher."),
        ),
        (
            _("Recovery factor"),
            _("The share of the largest possible limit that managers choose to allow, from 0.1 to 1."),
        ),
        (_("Objective"), _("What a board wants for a stock, by when, and how sure it wants to be.")),
        (_("Probably"), _("The middle of the model's futures: half turn out better, and half worse.")),
        (_("Likely, very likely"), _("A chance of at least 80 in 100, and of at least 95 in 100.")),
        (_("Harvest rule"), _("A way of setting the catch limit again after each survey, agreed in advance.")),
        (_("Carrying capacity (K)"), _("The most animals that the habitat can support.")),
        (
            _("Precautionary and critical levels"),
            _(
                "Below the first, a stock calls for caution. Below the second, which DFO calls the limit reference level, it risks serious harm."
            ),
        ),
        (_("95% interval"), _("A range with 95 chances in 100 of holding the true value, if the model is right.")),
        (
            _("Coefficient of variation (CV)"),
            _(
                "How uncertain an estimate is, as a share of its size. At 0.3, the truth could well be a third lower or higher."
            ),
        ),
        (_("Prior and posterior"), _("What is plausible before the surveys are used, and after.")),
        (
            _("Draw"),
            _(
                "One plausible version of the stock. A chance is the share of thousands of draws in which something happens."
            ),
        ),
    ]
    return Table([_("Term"), _("Meaning")], terms, text_columns=(1,))


def how_the_models_work() -> list[tuple[str, str]]:
    """Return a title and a plain paragraph for each model."""
    return [
        (
            _("One stock and its hunt: Northern Hudson Bay narwhal, walrus, and your own stocks"),
            _(
                "Each year the stock grows, quickly when it is small and slowly when its habitat is nearly full, and the hunt is taken away. The computer tries many thousands of histories and keeps those that agree with the surveys. It then runs each one forward under the catch that you choose."
            ),
        ),
        (
            _("Shared stocks: Baffin Bay narwhal"),
            _(
                "Eight stocks spend the summer apart and mix as they migrate, so one hunt can take whales from several. Satellite tags suggest which stocks pass each hunt. Every hunt is split between them, and each stock's share is held against what that stock can bear."
            ),
        ),
        (
            _("Births and deaths by age: St. Lawrence beluga"),
            _(
                "The model follows calves, juveniles, females and males from year to year. Stranded carcasses show at which ages belugas die, and surveys show how many are alive. Scenarios then raise or lower the risk of death, or warm the water."
            ),
        ),
        (
            _("Few data: Atlantic basking shark"),
            _(
                "There is no series of surveys to fit. The computer draws plausible ages of maturity, litter sizes and death rates, works out how fast such a stock could grow under its bycatch, and counts how often it dies out within a century."
            ),
        ),
    ]
