"""Rounded figures, as the values of a message."""

import math

from marmam_core.messages import Message


def chance(probability: float) -> Message:
    """Return a probability for a sentence, as in "68 in 100". A finite sample can show neither 0 nor 100."""
    if probability < 0.01:
        return Message("under 1 in 100")
    if probability > 0.99:
        return Message("over 99 in 100")
    return Message("{number} in 100", number=_rounded(100 * probability))


def share(probability: float) -> Message:
    """Return a probability as a percentage, and likewise never 0% or 100%."""
    if probability < 0.01:
        return Message("under 1%")
    return Message("over 99%") if probability > 0.99 else Message("{number}%", number=_rounded(100 * probability))


def percent(value: float) -> Message:
    """Return a share that is not a probability as a percentage: whole, or to one decimal below 10%."""
    return Message("{number}%", number=_rounded(100 * value) if value >= 0.1 else _rounded(1000 * value) / 10)


def abundance(animals: float) -> float:
    """Return an estimated number of animals to three significant figures, with no fractions."""
    unit = 10 ** max(math.floor(math.log10(max(animals, 1))) - 2, 0)
    return unit * _rounded(animals / unit)


def span(low: float, high: float) -> Message | float:
    """Return a range for a sentence, as in "3 to 5", or the one number if its ends are equal."""
    return low if low == high else Message("{low} to {high}", low=low, high=high)


def sentences(first: Message, *others: Message) -> Message:
    """Return several sentences as one message."""
    return Message("{first} {rest}", first=first, rest=sentences(*others)) if others else first


def _rounded(value: float) -> float:
    return float(math.floor(value + 0.5))
