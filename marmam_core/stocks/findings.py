"""One line of a fit's checklist."""

from dataclasses import dataclass
from typing import Literal

from marmam_core.messages import Message

Topic = Literal["sampler", "zone", "talc", "bounds", "surveys", "priors", "data"]
Level = Literal["ok", "note", "warning"]


@dataclass(frozen=True)
class Finding:
    """What one check of a fit found, and how serious it is."""

    topic: Topic
    level: Level
    message: Message
