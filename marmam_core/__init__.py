"""marmam's engine: stock assessments, projections and catch advice. See docs/python.md."""

from marmam_core.advice.objective import Objective
from marmam_core.advice.pbr import pbr
from marmam_core.api.allocation import allocate, find_quotas, shared_outlook
from marmam_core.api.beluga import find_cut, scenario
from marmam_core.api.general import advise, fit, validate
from marmam_core.api.management import read_other_deaths, tags
from marmam_core.api.production import checklist, find_plan, futures, next_survey, outlook, project, risk
from marmam_core.api.viability import extinction_risk
from marmam_core.catalogue import load_assessment, load_stock, stock_ids
from marmam_core.inference.priors import Prior
from marmam_core.messages import InputError
from marmam_core.models import register_all
from marmam_core.production.ahead.rules import Rule, Schedule, Stress
from marmam_core.production.comparison import Option
from marmam_core.production.hunt_files import hunt_columns, read_hunts
from marmam_core.production.hunts import Hunt
from marmam_core.production.own_data import new_stock, with_tables
from marmam_core.saving import open_assessment, save
from marmam_core.stocks.survey import Survey
from marmam_core.studies.study import run_study as study
from marmam_core.tables.catches import read_catches
from marmam_core.tables.questions import Question, ReadOptions
from marmam_core.tables.surveys import read_surveys

# Here, because this file runs before any other of the engine can be used.
register_all()

__version__ = "0.1.0"
__all__ = [
    "Hunt",
    "InputError",
    "Objective",
    "Option",
    "Prior",
    "Question",
    "ReadOptions",
    "Rule",
    "Schedule",
    "Stress",
    "Survey",
    "advise",
    "allocate",
    "checklist",
    "extinction_risk",
    "find_cut",
    "find_plan",
    "find_quotas",
    "fit",
    "futures",
    "hunt_columns",
    "load_assessment",
    "load_stock",
    "new_stock",
    "next_survey",
    "open_assessment",
    "outlook",
    "pbr",
    "project",
    "read_catches",
    "read_hunts",
    "read_other_deaths",
    "read_surveys",
    "risk",
    "save",
    "scenario",
    "shared_outlook",
    "stock_ids",
    "study",
    "tags",
    "validate",
    "with_tables",
]
