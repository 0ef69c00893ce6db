"""The priors and other settings of a fit, as one form. A model lists them once, both to draw them and to apply them.

They are kept under their boxes' names, and only where they differ from the stock's own.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from marmam_core.inference.priors import ARGUMENT_NAMES, Family, Prior
from marmam_core.messages import InputError, Message, about
from marmam_core.records.record import Entry, Value
from marmam_ui.dashboard.entered import Entered
from marmam_ui.dashboard.fields import Field, FormNote, Group, Kind, Part, When
from marmam_ui.dashboard.form import Form
from marmam_ui.i18n import _, numbers, say

T = TypeVar("T", bound=Value)
MAX_WHOLE = 2**32


class SettingsForm:
    """The boxes of a fit's settings, gathered as a model lists them.

    Each method for a setting adds a box to `parts`, and returns its value. An entry of the wrong kind counts as absent.
    `problems` collects what is wrong, so that every box is still listed.
    """

    def __init__(self, entries: Mapping[str, Entry]) -> None:
        self.entries = entries
        self.parts: list[Part] = []
        self.defaults: dict[str, Value] = {}
        self.problems: list[Message] = []

    def number(self, name: str, label: str, default: float | None, kind: Kind = "number", **look: Any) -> float | None:
        """Add a box for a number, and return its value, or None if it is empty. `look` is passed on to `Field`."""
        found = self.entries.get(name, default)
        value = float(found) if isinstance(found, float) or (found is default and default is not None) else None
        self._add(Field(name, label, kind, value, **look), default)
        return value

    def whole(self, name: str, label: str, default: int, kind: Kind = "year", **look: Any) -> int:
        """Add a box for a whole number, by default a year, and return its value. An empty box gives the default."""
        found = self.entries.get(name)
        value = int(found) if type(found) in (int, float) and abs(found) <= MAX_WHOLE else default  # type: ignore[arg-type]
        self._add(Field(name, label, kind, value, **look), default)
        return value

    def text(self, name: str, label: str, default: str, **look: Any) -> str:
        """Add a box for a line of text, and return its value."""
        return self._add(Field(name, label, "text", self._get(name, default), **look), default)

    def tick(self, name: str, label: str, default: bool) -> bool:
        """Add a box to tick, and return whether it is ticked."""
        return self._add(Field(name, label, "tick", self._get(name, default)), default)

    def choice(self, name: str, label: str, options: Mapping[T, str], default: T, kind: Kind = "choice") -> T:
        """Add a choice of one of `options`, which maps each value to its label, and return the chosen value."""
        value = found if (found := self._get(name, default)) in options else default
        return self._add(Field(name, label, kind, value, options), default)

    def prior(self, name: str, title: Message, default: Prior, when: When = None) -> Prior:
        """Add a choice of a prior's family, with the boxes of each, and return the prior.

        Only the chosen family's boxes are shown. If they make no prior, the problem is noted and the default returned.
        """
        with self.group(say(title), when=when):
            chosen = self.choice(f"{name}-family", _("Distribution"), _families(), default.family)
            arguments: dict[Family, list[float | None]] = {}
            for family, labels in ARGUMENT_NAMES.items():
                arguments[family] = []
                for at, label in enumerate(labels):
                    start = default.arguments[at] if family == default.family else None
                    value = self.number(f"{name}-{family}-{at}", say(label), start, when=(f"{name}-family", [family]))
                    arguments[family].append(value)
            try:
                prior = Prior.of(chosen, *(float("nan") if each is None else each for each in arguments[chosen]))
            except InputError as problem:
                self.problems.append(about(title, problem.message))
                return default
            if not prior.is_fixed:
                low, median, high = (numbers.significant(value) for value in prior.quantile([0.025, 0.5, 0.975]))
                text = _("As saved: median {median}; 95% between {low} and {high}.", median=median, low=low, high=high)
                self.note(text, (f"{name}-family", [chosen]))
        return prior

    def note(self, text: str, when: When = None) -> None:
        """Add a remark among the boxes."""
        self.parts.append(FormNote(text, when=when))

    @contextmanager
    def group(self, label: str = "", is_folded: bool = False, when: When = None) -> Iterator[None]:
        """Gather the boxes that are added within the block: side by side, or folded away under the label."""
        outer, self.parts = self.parts, []
        try:
            yield
        finally:
            self.parts = [*outer, Group(self.parts, label, is_folded, when)]

    @contextmanager
    def unused(self, is_unused: bool) -> Iterator[None]:
        """List boxes that may be hidden at present. What is wrong with hidden ones does not count."""
        before = len(self.problems)
        yield
        if is_unused:
            del self.problems[before:]

    def raise_problems(self) -> None:
        """Raise the first problem that was noted as an InputError, if there is one."""
        if self.problems:
            raise InputError.of(self.problems[0])

    def _get(self, name: str, default: T) -> T:
        found = self.entries.get(name, default)
        return found if type(found) is type(default) else default

    def _add(self, field: Field, default: Value) -> Any:
        self.parts.append(field)
        self.defaults[field.name] = default
        return field.value


def form(
    key: str,
    title: str,
    entries: Mapping[str, Entry],
    apply: Callable[[SettingsForm], object],
    keep: Callable[[dict[str, Entry], list[str]], None],
) -> Form:
    """Return the form of the settings that `apply` lists. `keep` takes the entries to set, and those to take out."""
    listed = SettingsForm(entries)
    try:
        apply(listed)
    except InputError as problem:
        listed.problems.append(problem.message)

    def save(entered: Entered) -> str:
        if entered.action == "restore":
            entered.ask([Message("Every setting here would go back to the stock's own.")], {"yes": _("Go on")})
            keep({}, list(listed.defaults))
            return _("The stock's own settings are back.")
        apply(tried := SettingsForm({**entries, **entered.changed}))
        tried.raise_problems()
        usual = [name for name, value in entered.changed.items() if value == tried.defaults.get(name, ...)]
        keep({name: value for name, value in entered.changed.items() if name not in usual}, usual)
        return _("Saved. Settings changed: {count}.", count=len(entered.changed))

    actions = {"save": _("Save")}
    if entries.keys() & listed.defaults.keys():
        actions["restore"] = _("Restore the defaults")
    problems = [FormNote(say(each), is_warning=True) for each in listed.problems[:1]]
    return Form(key, title, [*problems, *listed.parts], save, actions)


def _families() -> dict[Family, str]:
    return {
        "uniform": _("Uniform"),
        "log_uniform": _("Log-uniform"),
        "log_normal": _("Log-normal"),
        "beta": _("Beta"),
        "gamma": _("Gamma"),
        "normal": _("Normal, above zero"),
        "inverse_uniform": _("Uniform inverse"),
        "fixed": _("Fixed value"),
    }
