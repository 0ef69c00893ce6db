"""marmam's engine: stock assessments, projections and catch advice. See docs/python-api.md."""

from marmam_core.advice.objective import Objective
from marmam_core.advice.pbr import pbr
from marmam_core.api import fit, futures, next_survey, outlook, project, risk, validate
from marmam_core.catalogue import load_assessment, load_stock, stock_ids
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError
from marmam_core.production.ahead.rules import Rule, Schedule, Stress
from marmam_core.production.own_data import new_stock, with_tables
from marmam_core.production.trust import checklist
from marmam_core.saving import open_assessment, save
from marmam_core.stocks.survey import Survey
from marmam_core.tables.catches import read_catches
from marmam_core.tables.questions import Question, ReadOptions
from marmam_core.tables.surveys import read_surveys

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Objective",
    "Prior",
    "Question",
    "ReadOptions",
    "Rule",
    "Schedule",
    "Stress",
    "Survey",
    "checklist",
    "fit",
    "futures",
    "load_assessment",
    "load_stock",
    "new_stock",
    "next_survey",
    "open_assessment",
    "outlook",
    "pbr",
    "project",
    "read_catches",
    "read_surveys",
    "risk",
    "save",
    "stock_ids",
    "validate",
    "with_tables",
]
