"""The automatic sampler: weighted sampling first, NUTS when its diagnostics fail."""

from collections.abc import Sequence
from typing import Literal

from marmam_core.arrays import Floats
from marmam_core.inference.compilation import use_compilation_cache
from marmam_core.inference.coordinates import Coordinates
from marmam_core.inference.nuts import NutsSettings, sample_nuts
from marmam_core.inference.posterior import Diagnostics, Progress, Standard, no_progress
from marmam_core.inference.target import Target
from marmam_core.inference.weighted import sample_weighted
from marmam_core.messages import Message

SamplerChoice = Literal["auto", "weighted", "nuts"]

CHAINS = 4
# Draws of each chain between looks at the diagnostics.
NUTS_STEP = 500
# Short steps, because chains diverge at the cliff where a stock collapses.
NUTS_ACCEPT = 0.97
# Beyond this many scores, warm-up is too short to estimate a dense mass matrix.
MAX_DENSE_DIMENSION = 200


def sample(
    target: Target,
    adapted: Sequence[int],
    *,
    keep: int,
    seed: int,
    fallbacks: Sequence[Coordinates] = (),
    progress: Progress = no_progress,
    sampler: SamplerChoice = "auto",
) -> tuple[dict[str, Floats], Diagnostics]:
    """Draws of the model's deterministic sites, and their diagnostics.

    The weighted sampler adapts to the scores at the positions `adapted`, then if need be in the `fallbacks`.
    If neither sampler is reliable, the one with more effective draws is returned, and says so.
    """
    use_compilation_cache()
    standard = Standard()
    scores, quantities, diagnostics = sample_weighted(
        target,
        [Coordinates.of_scores(target, adapted), *fallbacks],
        keep=keep,
        seed=seed,
        standard=standard,
        progress=progress,
    )
    if sampler == "weighted" or (sampler == "auto" and diagnostics.reliable):
        return quantities, diagnostics

    def second_progress(share: float, step: Message) -> None:
        progress(share, Message("Second, slower method (NUTS): {step}", step=step))

    dense = target.dimension <= MAX_DENSE_DIMENSION or ((target.layout[0][0],),)
    sites, second = sample_nuts(
        target.model,
        target.data,
        [target.sites(row) for row in scores[:CHAINS]],
        settings=NutsSettings(draws=NUTS_STEP, target_accept=NUTS_ACCEPT, dense_mass=dense),
        keep=keep,
        seed=seed,
        standard=standard,
        progress=second_progress,
    )
    if sampler == "nuts" or second.reliable or second.min_ess > diagnostics.min_ess:
        return {name: sites[name] for name in quantities}, second
    return quantities, diagnostics
