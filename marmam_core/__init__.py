"""marmam's engine: stock assessments, projections and catch advice. See docs/python-api.md."""

from marmam_core.advice.pbr import pbr
from marmam_core.api import fit, project, risk, validate
from marmam_core.catalogue import load_assessment, load_stock, stock_ids
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError
from marmam_core.production.stock import Survey

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Prior",
    "Survey",
    "fit",
    "load_assessment",
    "load_stock",
    "pbr",
    "project",
    "risk",
    "stock_ids",
    "validate",
]
