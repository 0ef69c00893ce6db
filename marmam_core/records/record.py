"""A stock's record, and the revisions in which it is kept. Nothing here ever changes: an edit returns a copy."""

import secrets
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, StrictBool, StrictInt, StrictStr, ValidationError

from marmam_core import formats
from marmam_core.advice.fair_quotas import MAX_QUOTA
from marmam_core.advice.objective import MAX_HORIZON, Objective
from marmam_core.advice.pbr import RECOVERY_FACTOR_RANGE, RMAX_RANGE
from marmam_core.advice.risk import MAX_CATCH
from marmam_core.allocation.board import DEFAULT_PROBABILITY, Count
from marmam_core.allocation.goals import Goal, merged
from marmam_core.management.book import Book
from marmam_core.messages import InputError
from marmam_core.production.ahead.rules import RuleComparison
from marmam_core.production.comparison import MAX_NAME_LENGTH, MAX_OPTIONS, Option
from marmam_core.production.hunts import Hunt, counted
from marmam_core.production.projection import MAX_STRUCK_AND_LOST
from marmam_core.production.stock import ProductionStock
from marmam_core.stocks.definition import Definition, Stock, unless_unset
from marmam_core.tables.questions import AUTOMATIC, ReadOptions

ID_BYTES = 12
MAX_COMMUNITIES = 100
MAX_READINGS = 20
# The edit that holds the table of a mixed hunt's shares.
HUNTS = "hunts"

Catch = Annotated[float, Field(ge=0, le=MAX_CATCH)]
Year = Annotated[int, Field(ge=1, le=9999)]
# The SHA-256 of a file's content.
FileId = Annotated[str, Field(pattern="^[0-9a-f]{64}$")]
# What a box of a form holds; and that, or the rows of a table. It may come from someone's file, so it is checked on use.
Value = StrictBool | StrictInt | float | StrictStr | None
Entry = Value | tuple[StrictStr, ...] | tuple[Mapping[str, Value], ...]


class PinnedOption(Definition):
    """A catch option that the user has kept for comparing, in the form in which an `Option` is saved."""

    name: Annotated[str, AfterValidator(formats.current_option_name)] = Field(max_length=MAX_NAME_LENGTH)
    catches: tuple[Catch, ...] = Field(min_length=1, max_length=MAX_HORIZON)
    struck_and_lost: float | None = Field(default=None, ge=0, le=MAX_STRUCK_AND_LOST)
    plan: tuple[tuple[str, Catch], ...] = unless_unset(())


class Sharing(Definition):
    """A chosen catch, shared among communities by their recent catches or by typed shares."""

    catch: int | None = Field(default=None, ge=0, le=MAX_CATCH)
    is_typed: bool = False
    shares: tuple[tuple[str, Catch], ...] = Field(default=(), max_length=MAX_COMMUNITIES)


class Quotas(Definition):
    """The quotas that a board has adopted for stocks that share their hunts, as removals by hunt."""

    removals: dict[str, Annotated[float, Field(ge=0, le=MAX_QUOTA)]]
    # For quotas that a search found: what it measured each against.
    basis: dict[str, Annotated[float, Field(ge=0, le=MAX_QUOTA)]] = {}
    count: Count = "removals"
    chance: float = Field(default=DEFAULT_PROBABILITY, gt=0, lt=1)


class Fitting(Definition):
    """One variant's surveys, priors and fit. A fit is a `.marmam` file, which holds the data that it was made from."""

    # The fit that the edits start from: the user's tables or saved file. None is the shipped one.
    start: FileId | None = None
    edits: dict[str, Entry] = {}
    # The fit that every page uses, and the edits as they stood when it was made.
    fit: FileId | None = None
    fitted_edits: dict[str, Entry] = {}
    # The fit that `fit` took the place of. None is the shipped one, or else `start`.
    replaced: FileId | None = unless_unset(None)

    @property
    def file_ids(self) -> set[str]:
        """The ids of the fits that it refers to."""
        return {file for file in (self.start, self.fit, self.replaced) if file}

    def replaced_by(self, fit: str) -> str | None:
        """Return what a new fit takes the place of. The same fit again replaces nothing."""
        return self.replaced if fit == self.fit else self.fit

    @property
    def has_unfitted_edits(self) -> bool:
        """Whether the edits have changed since the fit was made."""
        return self.edits != self.fitted_edits


class Record(Definition):
    """All that users have entered and chosen for one stock.

    With nothing but its stock, a record is the published assessment.
    """

    kind: Literal["record"] = "record"
    stock_id: str
    name: str
    model: str
    # Stands for the shipped data that the record was begun on, so that a later change to them is noticed.
    shipped_data: str = ""
    # Landed catches by modelled area, then year. Variants that model the same area share them.
    catches: dict[str, dict[Year, Catch]] = {}
    # The same by community, for the years that were entered so.
    by_community: dict[str, dict[Year, dict[str, Catch]]] = {}
    # The rows of that table, by area, once the user has added or removed any.
    communities: dict[str, tuple[str, ...]] = unless_unset({})
    # For stocks that share hunts: landed catches by hunt, then year, and the goals of countries and stocks.
    hunt_catches: dict[str, dict[Year, Catch]] = unless_unset({})
    goals: tuple[Goal, ...] = unless_unset(())
    quotas: Quotas | None = unless_unset(None)
    # The stocks that are judged by a PBR, in place of the model. None leaves that as the assessment has it.
    pbr_stocks: tuple[str, ...] | None = unless_unset(None)
    objective: Objective | None = None
    sharing: Sharing | None = None
    recovery_factor: float | None = Field(default=None, ge=RECOVERY_FACTOR_RANGE[0], le=RECOVERY_FACTOR_RANGE[1])
    rmax: Annotated[float, Field(ge=RMAX_RANGE[0], le=RMAX_RANGE[1])] | None = unless_unset(None)
    pinned: tuple[PinnedOption, ...] = Field(default=(), max_length=MAX_OPTIONS)
    rules: RuleComparison | None = unless_unset(None)
    book: Book = unless_unset(Book())
    # By variant; "" for a stock that has none.
    fittings: dict[str, Fitting] = {}
    # How the user's tables were read, by their shape: the JSON of each one's ReadOptions, the newest last.
    readings: dict[str, str] = Field(default={}, max_length=MAX_READINGS)

    @property
    def subject(self) -> str:
        """What the store files it under, which is the stock's id."""
        return self.stock_id

    @property
    def file_ids(self) -> set[str]:
        """The ids of the fits that any of its variants refers to."""
        return {file for each in self.fittings.values() for file in each.file_ids}

    @property
    def part_ids(self) -> set[str]:
        """The hunts, stocks and countries that it names."""
        quotas = {*self.quotas.removals, *self.quotas.basis} if self.quotas else set()
        return {*self.hunt_catches, *quotas, *(goal.subject for goal in self.goals), *(self.pbr_stocks or ())}

    @property
    def is_published(self) -> bool:
        """Whether it holds no data and no choices, and so is the published assessment."""
        choices = self.recovery_factor, self.rmax, self.pinned, self.objective, self.sharing, self.rules, self.goals
        return not (self.has_data or any(choices)) and self.pbr_stocks is None

    @property
    def has_own_fit(self) -> bool:
        """Whether any variant has a fit of the user's own."""
        return any(each.fit for each in self.fittings.values())

    @property
    def has_data(self) -> bool:
        """Whether it holds more than choices that are quick to make again."""
        entered = self.catches, self.communities, self.hunt_catches, self.quotas, self.fittings
        return any(entered) or self.book != Book()

    @property
    def options(self) -> list[Option]:
        """The pinned catch options."""
        return [Option(**dict(each)) for each in self.pinned]

    def with_options(self, options: list[Option]) -> Self:
        """Return the record with these catch options pinned in place of the earlier ones."""
        return self.replace(pinned=[vars(option) for option in options])

    def with_book(self, **changes: object) -> Self:
        """Return the record with some fields of its `Book` replaced."""
        return self.replace(book=self.book.replace(**changes))

    def with_sharing(self, sharing: Sharing) -> Self:
        """Return the record with this sharing of the catch. An empty one is stored as None."""
        return self.replace(sharing=None if sharing == Sharing() else sharing)

    def with_shared_catch_moved(self, moved: Mapping[int, int]) -> Self:
        """Return the record after its options' catches have moved. The shared catch follows its option, or goes with it."""
        if self.sharing is None or (catch := self.sharing.catch) is None:
            return self
        if catch not in moved and catch in moved.values():  # another option has come to have it
            return self
        return self.with_sharing(self.sharing.replace(catch=moved.get(catch)))

    def with_readings(self, accepted: Mapping[str, ReadOptions]) -> Self:
        """Return the record remembering how tables of these shapes were read.

        A reading that was wholly automatic is forgotten, and only the newest `MAX_READINGS` are kept.
        """
        others = [each for each in self.readings.items() if each[0] not in accepted]
        new = [
            (shape, options.lasting.to_json()) for shape, options in accepted.items() if options.lasting != AUTOMATIC
        ]
        return self.replace(readings=dict([*others, *new][-MAX_READINGS:]))

    def community_catches(self, stock: ProductionStock) -> dict[int, dict[str, float]]:
        """Return the landed catches entered by community for the stock's modelled area, by year and then community."""
        return dict(self.by_community.get(stock.modelled_part, {}))

    def with_community_catches(self, stock: ProductionStock, changes: Mapping[int, Mapping[str, float]]) -> Self:
        """Return the record with some years' landed catches set by community or hunt.

        Each year's catch becomes what its communities or hunts took from this stock. A year with none is taken out.
        """
        hunts = self.hunts_of(stock)
        record = self.with_catches(stock, {year: counted(hunts, own) if own else None for year, own in changes.items()})
        return record._with_parts(stock, {**record.community_catches(stock), **changes})

    def hunts_of(self, stock: ProductionStock) -> tuple[Hunt, ...]:
        """Return the hunts and their shares as they were last entered, or else the stock's own."""
        if HUNTS not in (edits := self.fitting(stock).edits):
            return stock.hunts
        try:
            return tuple(map(Hunt.model_validate, rows_in(edits[HUNTS])))
        except ValidationError:
            raise InputError("The record's table of hunts is damaged.") from None

    def _with_parts(self, stock: ProductionStock, parts: Mapping[int, Mapping[str, float]]) -> Self:
        areas = {**self.by_community, stock.modelled_part: {year: own for year, own in sorted(parts.items()) if own}}
        return self.replace(by_community={area: years for area, years in areas.items() if years})

    def catches_of(self, stock: ProductionStock) -> dict[int, float]:
        """Return the landed catches entered for the stock's modelled area, by year."""
        return dict(self.catches.get(stock.modelled_part, {}))

    def with_catches(self, stock: ProductionStock, changes: Mapping[int, float | None]) -> Self:
        """Return the record with some years' landed catches set.

        None takes a year's catch out again. A year whose catch changes loses its catches by community.
        """
        merged = {**self.catches_of(stock), **changes}
        areas = self.catches | {stock.modelled_part: {y: c for y, c in sorted(merged.items()) if c is not None}}
        parts = {
            y: own for y, own in self.community_catches(stock).items() if merged.get(y) == self.catches_of(stock).get(y)
        }
        return self.replace(catches={area: landed for area, landed in areas.items() if landed})._with_parts(
            stock, parts
        )

    def with_hunt_catches(self, changes: Mapping[str, Mapping[int, float | None]]) -> Self:
        """Return the record with some landed catches set, by hunt and then year. None takes a year's catch out."""
        every = {
            hunt: {**self.hunt_catches.get(hunt, {}), **own} for hunt, own in {**self.hunt_catches, **changes}.items()
        }
        kept = {
            hunt: {y: catch for y, catch in sorted(own.items()) if catch is not None} for hunt, own in every.items()
        }
        return self.replace(hunt_catches={hunt: own for hunt, own in sorted(kept.items()) if own})

    def with_goals(self, *goals: Goal) -> Self:
        """Return the record with these goals in place of any for the same subjects. An empty goal takes one out."""
        return self.replace(goals=merged(*self.goals, *goals))

    def fitting(self, stock: Stock) -> Fitting:
        """Return the edits and fits of the stock's variant, which are empty if the record has none."""
        return self.fittings.get(stock.variant or "", Fitting())

    def with_fitting(self, stock: Stock, fitting: Fitting) -> Self:
        """Return the record with these edits and fits for the stock's variant. An empty `Fitting` is not stored."""
        every = self.fittings | {stock.variant or "": fitting}
        return self.replace(fittings={variant: each for variant, each in every.items() if each != Fitting()})

    def with_edits(self, stock: Stock, changes: Mapping[str, Entry], dropped: Iterable[str] = ()) -> Self:
        """Return the record with some of a variant's edits set, and others taken out."""
        fitting, dropped = self.fitting(stock), set(dropped)
        edits = {name: entry for name, entry in fitting.edits.items() if name not in dropped} | dict(changes)
        return self.with_fitting(stock, fitting.replace(edits=edits))

    def with_tables_fitted(self, stock: Stock, fit: str) -> Self:
        """Return the record after a fit of whole tables, which take the place of earlier edits."""
        return self.with_fitting(stock, Fitting(start=fit, fit=fit, replaced=self.fitting(stock).replaced_by(fit)))

    def with_catches_of(self, stock: ProductionStock) -> Self:
        """Return the record with its entered catches corrected to those that the stock's own table reports."""
        covered = self.catches_of(stock).keys() & stock.reported_catches.keys()
        return self.with_catches(stock, {year: stock.reported_catches[year] for year in covered})


class Attachment(Definition):
    """An uploaded file's name, and the id under which its content is stored."""

    name: str
    id: FileId


class PageDraft(Definition):
    """What has been typed and uploaded on a page, before it is part of any stock's record."""

    kind: Literal["form"] = "form"
    page: str
    entries: dict[str, Entry] = {}
    attachments: dict[str, Attachment] = {}

    @property
    def subject(self) -> str:
        """What the store files it under, which is made from the page's name."""
        return form_subject(self.page)

    @property
    def file_ids(self) -> set[str]:
        """The ids of the uploaded files."""
        return {each.id for each in self.attachments.values()}


class Revision(Definition):
    """One saved state of a record or a draft, with the id of the revision that it was made from.

    Whoever knows its id can read it, so the id cannot be guessed.
    """

    id: str = Field(default_factory=lambda: secrets.token_hex(ID_BYTES))
    parent: str | None = None
    made: datetime = Field(default_factory=lambda: datetime.now(UTC))
    content: Record | PageDraft = Field(discriminator="kind")

    @property
    def record(self) -> Record:
        """The content, which must be a record and not a draft."""
        assert isinstance(self.content, Record)
        return self.content


def form_subject(page: str) -> str:
    """Return the subject under which a page's drafts are stored."""
    return f"/{page}"  # no stock's id has a slash


def rows_in(entry: Entry) -> list[dict[str, Value]]:
    """Return the rows of a table among a record's edits. An entry of another kind has none."""
    return [dict(row) for row in entry if isinstance(row, dict)] if isinstance(entry, tuple) else []
