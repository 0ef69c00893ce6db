"""The way to a model's own interface code, for shared code that must not know which model it has.

Each model has one folder, with `dashboard/interface.py` (an `Interface`) and `briefing/writer.py` (a `Writer`).
"""

from importlib import import_module
from typing import Any

FOLDERS = {
    "surplus-production": "production",
    "catch-allocation": "allocation",
    "beluga-stages": "beluga",
    "viability": "viability",
}


def part(model: str, module: str) -> Any:
    """Return one of a model's modules. It is imported only now, so that a command never loads Streamlit."""
    return import_module(f"marmam_ui.{FOLDERS[model]}.{module}")
