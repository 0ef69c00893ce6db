"""What every model's result has. A figure is worked out when it is first asked for, and is then kept."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import Any, Concatenate, Generic, ParamSpec, Self, TypeVar

from cachetools import LRUCache

from marmam_core import catalogue
from marmam_core.advice.change import LimitChange
from marmam_core.messages import Message
from marmam_core.results import cautions
from marmam_core.results.cautions import Caution
from marmam_core.results.request import Request
from marmam_core.stocks.assessment import Advice, Assessment
from marmam_core.stocks.findings import Finding

A = TypeVar("A", bound=Assessment, covariant=True)
R = TypeVar("R", bound=Request, covariant=True)
S = TypeVar("S", bound="Result[Any, Any]")
P = ParamSpec("P")
T = TypeVar("T")


def figure(*unused: str, kept: int = 16) -> Callable[[Callable[Concatenate[S, P], T]], Callable[Concatenate[S, P], T]]:
    """Keep the latest `kept` answers of a result's method, by its fit, its request and its positional arguments.

    `unused` names the choices that the figure does not depend on, so that moving the catch does not solve the risk curve
    again. The method then sees a request without them. A new choice is in every key until it is named here, so
    forgetting it costs time and never gives a stale figure.
    """

    def decorate(compute: Callable[Concatenate[S, P], T]) -> Callable[Concatenate[S, P], T]:
        answers, lock = LRUCache[Hashable, tuple[T]](kept), threading.Lock()

        @wraps(compute)
        def cached(result: S, /, *arguments: P.args, **reporting: P.kwargs) -> T:
            narrowed = result.without(*unused)
            with lock:
                found = answers.get(key := (narrowed, *arguments))
            if found is None:
                found = (compute(narrowed, *arguments, **reporting),)
                with lock:
                    found = answers.setdefault(key, found)
            return found[0]

        return cached

    return decorate


@dataclass(frozen=True)
class Result(ABC, Generic[A, R]):
    """All that marmam says of one fit under one request. Two results are equal if those two are."""

    fit: Any
    request: R

    def without(self, *names: str) -> Self:
        """Return the result of the same request with these choices at their defaults."""
        if names not in self._narrowed:
            self._narrowed[names] = self.request.without(*names)
        return replace(self, request=self._narrowed[names])

    @cached_property
    def _narrowed(self) -> dict[tuple[str, ...], R]:
        """A page asks for its figures hundreds of times, and each time for the request that is their key."""
        return {}

    def given(self, **choices: Any) -> Self:
        """Return the result of the same request with some choices changed."""
        return replace(self, request=replace(self.request, **choices))

    @property
    @abstractmethod
    def assessment(self) -> A:
        """The fit, with the chosen terms in its PBR, and carried to the season if its model has one."""

    @property
    def units(self) -> tuple[Advice, ...]:
        """The limit of each management unit, the leading one first."""
        return self.assessment.advice()

    @property
    def published_limits(self) -> dict[str, float | None]:
        """The paper's "talc" and "pbr" of the whole stock, for a model whose papers give those."""
        return {}

    @property
    def findings(self) -> list[Finding]:
        """The fit's checklist, for a model that has one."""
        return []

    def changes_from(self, earlier: Self) -> dict[str, LimitChange]:
        """Return why each catch limit differs from an earlier result's, by its stock. A lone stock's name is empty."""
        return {}

    @property
    def before_refit(self) -> Self | None:
        """The same request of the fit that was just replaced, so that only the fits differ."""
        if (earlier := self.request.replaced_fit) is None:
            return None
        return replace(self.given(season=max(self.assessment.year, earlier.stock.final_year)), fit=earlier)

    @property
    def last_season(self) -> Self | None:
        """The same request a season earlier, of the newest fit that has no survey from then or later.

        A replaced fit that has one was a trial of this season's news, and never gave last season's limit.
        """
        last = self.assessment.year - 1
        for fit in (self.fit, self.request.replaced_fit, self.shipped_fit(self.fit.stock.variant)):
            if fit and fit.stock.final_year <= last and max(fit.last_surveys().values(), default=0) < last:
                return replace(self.given(season=last), fit=fit)
        return None

    def shipped_fit(self, variant: str | None) -> Any:
        """Return marmam's own fit of a variant of this stock, or None for a user's own stock."""
        info = self.fit.stock.info
        return catalogue.load_assessment(info.id, variant) if catalogue.ships(info.id, info.model, variant) else None

    @property
    def failure(self) -> Message | None:
        """What to say if the fit failed its checks. None if it passed, or if the model needs no fit."""
        return self.assessment.failure

    @property
    def leading_warnings(self) -> list[Caution]:
        """What must be read before any answer."""
        return []

    @property
    def other_warnings(self) -> list[Caution]:
        """One line for each thing that could change the decision."""
        return cautions.old_survey(self.assessment)

    @property
    def warnings(self) -> list[Caution]:
        """All the warnings, the leading ones first. Every page, document and command shows them, and `failure`."""
        return [*self.leading_warnings, *self.other_warnings]

    def warns_of(self, kind: str) -> bool:
        """Return whether any of the warnings is of this kind."""
        return any(each.kind == kind for each in self.warnings)

    @property
    def survey_age(self) -> Message | None:
        """A sentence on the age of the last surveys, where they are too young to be among the warnings."""
        return None if cautions.old_survey(self.assessment) else cautions.survey_age(self.assessment)
