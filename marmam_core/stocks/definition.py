"""A stock's definition: everything that a fit needs, and nothing that it produces."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from marmam_core.inference.posterior import Posterior, Progress
from marmam_core.inference.store import PosteriorLayout
from marmam_core.messages import InputError, Message, first_problem
from marmam_core.stocks.model import Origin, model_named


def unless_unset(default: Any) -> Any:
    """Return a pydantic field that is saved only when it differs from its default.

    A stock that does not use the field then keeps its file and its fingerprint.
    """
    return Field(default=default, exclude_if=lambda value: value == default)


class Definition(BaseModel):
    """A value that is immutable and checked, so that it can be shared, hashed and saved."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed and checked again, or raise `InputError`."""
        try:
            return self.model_validate(dict(self) | changes)
        except ValidationError as error:
            setting, reason = first_problem(error)
            raise InputError("{name} cannot be used: {reason}.", name=setting, reason=reason) from None


class SavedMessage(Definition):
    """A message that can be saved and still be translated."""

    template: str
    values: tuple[tuple[str, str | int | float], ...] = ()

    @classmethod
    def of(cls, message: Message) -> Self:
        """Return a message in the form that can be saved."""
        return cls(template=message.template, values=tuple(message.values.items()))

    @model_validator(mode="after")
    def _check_placeholders(self) -> Self:
        # A saved file is a user's input: its templates may name their own values and do nothing else.
        rest = self.template
        for name, _ in self.values:
            rest = rest.replace(f"{{{name}}}", "") if name.isidentifier() else rest
        if "{" in rest or "}" in rest:
            raise ValueError("a note has an unknown placeholder")
        return self

    @property
    def message(self) -> Message:
        """The message again, ready to translate."""
        return Message(self.template, **dict(self.values))


class Variant(Definition):
    """The id, name and description of one version of a stock's data and priors."""

    id: str
    name: str
    description: str = ""


class StockInfo(Definition):
    """The part of `stock.toml` that every model has. Its text is English; interfaces translate it."""

    id: str = Field(pattern=r"^[^./\\:][^/\\:]*$")  # a folder's name, never a path
    name: str
    model: str
    source: str = ""
    citation: str = ""
    # One sentence that must stand beside every figure of ours for this stock.
    note: str = ""
    caveats: tuple[str, ...] = ()
    variants: tuple[Variant, ...] = ()
    order: int = 100


class LaterCount(Definition):
    """A count that is known of, and is not in the fit. `note` says so with its source, and `brief` in a line."""

    part: str = ""
    year: int
    note: str
    brief: str


class ReaderInfo(Definition):
    """What `stock.toml` says for readers alone. It is not saved with a fit."""

    # Latitude and longitude of one rough point, for a schematic map.
    position: tuple[float, float] | None = None
    # A status that an authority gave, for a stock whose model has no zones.
    listing: str = ""
    # What the animals are called, in the plural.
    animals: str = ""
    later_counts: tuple[LaterCount, ...] = ()
    # The stock's id and the last year of the fit that the folder's `published_*` files describe.
    published_for: tuple[str, int] | None = None


class Stock(Definition, ABC):
    """One variant of a stock. Each model subclasses this."""

    has_pbr: ClassVar[bool] = True
    is_fitted: ClassVar[bool] = True
    # Whether its advice can be carried to a later season through the catches since.
    has_season: ClassVar[bool] = False

    info: StockInfo
    variant: str | None = None
    # What was read, filled in or assumed when the user's own tables were brought in.
    data_notes: tuple[SavedMessage, ...] = ()
    # The last year for which the model estimates abundance.
    final_year: int

    @property
    def data_end_year(self) -> int:
        """The last year with an observation."""
        return self.final_year

    @property
    def earliest_format(self) -> int:
        """The oldest format of `.marmam` file that can hold the stock."""
        return 1

    @property
    def scope(self) -> str:
        """The name of the part that the model covers. Empty if it covers the whole stock."""
        return ""

    @property
    def part_names(self) -> dict[str, Message]:
        """The hunts, stocks and countries that a record of it may name, by id."""
        return {}

    @property
    def shares(self) -> dict[str, float]:
        """For a stock that is hunted among others, the part of each holder's landings that is counted as its own."""
        return {}

    def with_recovery_factor(self, factor: float) -> Self:
        """Return the stock with the user's recovery factor in its advice. Its fit still holds."""
        return self

    def with_rmax(self, rmax: float) -> Self:
        """Return the stock with a maximum growth rate of its own in its PBR. Its fit still holds."""
        return self

    @classmethod
    def from_folder(cls, folder: Path, info: StockInfo, settings: dict[str, Any], variant: str | None) -> Self:
        """Read one variant of a stock from its folder.

        Args:
            folder: The stock's folder.
            info: The part of `stock.toml` that every model has.
            settings: The rest of `stock.toml`, with the variant's own settings laid over it.
            variant: The variant's id, or None for a stock that has no variants.
        """
        return cls.model_validate(model_named(info.model).read(folder, settings) | {"info": info, "variant": variant})

    @abstractmethod
    def fingerprint(self) -> str | None:
        """Return a hash of the data, priors and model version, or None for a model that needs no fit."""

    @abstractmethod
    def posterior_layout(self) -> PosteriorLayout | None:
        """Return what a stored fit must hold to be opened, or None for a model that needs no fit."""

    def sample(self, seed: int, progress: Progress) -> Posterior | None:
        """Fit the stock afresh with its model, and return the draws, or None for a model that needs no fit.

        Only this may import JAX.
        """
        fit = model_named(self.info.model).fit
        return fit(self, seed, progress) if fit else None

    def assess(self, posterior: Posterior | None, origin: Origin) -> Any:
        """Return the model's own `Assessment` of the stock with this fit.

        The result is typed `Any` because this file lies below the one that defines `Assessment`.
        """
        return model_named(self.info.model).assess(self, posterior, origin)
