"""The four models: each one's stock, joined to its reader, its fit, its assessment and its paper.

Fitting is imported only when it is asked for, because it needs JAX, and browsing must not.
"""

from marmam_core.allocation import folder as allocation_folder
from marmam_core.allocation.assessment import AllocationAssessment
from marmam_core.allocation.stock import AllocationStock
from marmam_core.beluga import folder as beluga_folder
from marmam_core.beluga.assessment import BelugaAssessment
from marmam_core.beluga.stock import BelugaStock
from marmam_core.inference.posterior import Posterior, Progress
from marmam_core.papers import allocation, beluga, production, viability
from marmam_core.production import folder as production_folder
from marmam_core.production.assessment import ProductionAssessment
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.model import Model, register
from marmam_core.viability import folder as viability_folder
from marmam_core.viability.assessment import ViabilityAssessment
from marmam_core.viability.stock import ViabilityStock


def _fit_production(stock: ProductionStock, seed: int, progress: Progress) -> Posterior:
    stock.require_plausible()
    from marmam_core.production.fitting import fit_production

    return fit_production(stock, seed, progress)


def _fit_allocation(group: AllocationStock, seed: int, progress: Progress) -> Posterior:
    for stock in group.stocks:
        stock.priors.require_plausible()
    from marmam_core.allocation.fitting import fit_together

    return fit_together(group, seed, progress)


def _fit_beluga(stock: BelugaStock, seed: int, progress: Progress) -> Posterior:
    from marmam_core.beluga.fitting import fit_beluga

    return fit_beluga(stock, seed, progress)


def register_all() -> None:
    """Register each model under the name that a `stock.toml` gives as its `model`."""
    register(
        "surplus-production",
        Model(
            ProductionStock, production_folder.stock_fields, _fit_production, ProductionAssessment, production.compare
        ),
    )
    register(
        "catch-allocation",
        Model(
            AllocationStock, allocation_folder.stock_fields, _fit_allocation, AllocationAssessment, allocation.compare
        ),
    )
    register(
        "beluga-stages", Model(BelugaStock, beluga_folder.stock_fields, _fit_beluga, BelugaAssessment, beluga.compare)
    )
    register(
        "viability", Model(ViabilityStock, viability_folder.stock_fields, None, ViabilityAssessment, viability.compare)
    )
