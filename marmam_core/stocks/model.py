"""What can be done with a model's stocks. A stock is only data: `marmam_core.models` joins it to the rest."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

from marmam_core.inference.posterior import Posterior, Progress
from marmam_core.messages import Message, require_known
from marmam_core.stocks.check import Check

S = TypeVar("S")
A = TypeVar("A")

# As printed in the source; refitted here from the source's inputs; or fitted by the user.
Origin = Literal["published", "recomputed", "own"]


@dataclass(frozen=True)
class Model(Generic[S, A]):
    """The functions that read, fit, assess and check one model's stocks.

    `S` is the model's `Stock`, and `A` its `Assessment`.
    """

    stock: type[S]
    # The stock's fields, from its folder and the model's settings in stock.toml.
    read: Callable[[Path, dict[str, Any]], dict[str, Any]]
    # Takes a seed. None for a model that needs no fit.
    fit: Callable[[S, int, Progress], Posterior] | None
    assess: Callable[[S, Any, Origin], A]
    # With the published results in a folder.
    compare: Callable[[A, Path], list[Check]]


_MODELS: dict[str, Model[Any, Any]] = {}


def register(name: str, model: Model[S, A]) -> None:
    """Register a model under the name that a `stock.toml` gives as its `model`."""
    _MODELS[name] = model


def model_named(name: str) -> Model[Any, Any]:
    """Return the model registered under this name, or raise `InputError`."""
    require_known(name, _MODELS, Message("There is no model named {name}. Choose from: {known}."))
    return _MODELS[name]
