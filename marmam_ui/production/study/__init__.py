"""A study's charts, its Word document and its folder. The engine's `study` gives the `Study` that these take."""

from marmam_ui.production.study.folder import write
from marmam_ui.production.study.pictures import charts

__all__ = ["charts", "write"]
