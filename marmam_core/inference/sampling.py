"""Sampling a target: by the fast method if it passes its checks, and otherwise by the general one."""

from collections.abc import Sequence

from marmam_core.inference.compilation import use_compilation_cache
from marmam_core.inference.posterior import Progress, Sampled, no_progress
from marmam_core.inference.ridge import Ridge
from marmam_core.inference.target import Target
from marmam_core.inference.weighted import sample_weighted


def sample(
    target: Target,
    adapted: Sequence[int],
    *,
    keep: int,
    seed: int,
    progress: Progress = no_progress,
    ridge: Ridge | None = None,
) -> Sampled:
    """Return `keep` equally weighted draws. `adapted` are the positions of the scores that the data move most."""
    use_compilation_cache()
    if found := sample_weighted(target, adapted, keep=keep, seed=seed, progress=progress):
        return found
    from marmam_core.inference.smc import sample_smc  # its imports would slow every easy fit

    return sample_smc(target, adapted, ridge, keep=keep, seed=seed, progress=progress)
