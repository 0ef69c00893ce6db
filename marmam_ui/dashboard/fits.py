"""Work that runs in a worker process. Its result is kept as a revision, whether or not the tab is still there."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from marmam_core import fit, saving
from marmam_core.jobs.pool import Job, WorkerPool
from marmam_core.messages import InputError, Message
from marmam_core.records.library import Library
from marmam_core.records.record import PageDraft, Record, Revision
from marmam_core.records.store import file_id
from marmam_core.stocks.definition import Stock
from marmam_ui.dashboard import drafts, elements, frame, open_record, tab, view, widgets
from marmam_ui.i18n import _, say

# Most fits end within a few seconds, and are watched closely. Each look redraws the page, so longer ones are not.
QUICK_FIT_SECONDS, QUICK_POLL_SECONDS, SLOW_POLL_SECONDS = 3, 0.25, 1.0


@dataclass(eq=False)
class Running:
    """A fit or other task in a worker process: what it began from, and how it ended."""

    stock_name: str
    job: Job
    library: Library
    # What the work began from, and how a file of its result changes that.
    base: Record | PageDraft
    parent: str | None
    to_file: Callable[[Any], bytes]
    change: Callable[[Any, str], Any]
    # Whether its stock becomes the chosen one when it ends.
    is_followed: bool = False
    address: dict[str, str] = field(default_factory=lambda: dict(view.choices()))
    started: float = field(default_factory=time.monotonic)
    file: bytes = b""
    revision: Revision | None = None
    error: Message | None = None
    has_ended: bool = False

    @property
    def poll_seconds(self) -> float:
        """How long the page waits between looks at the work: briefly at first, and then longer."""
        return QUICK_POLL_SECONDS if time.monotonic() - self.started < QUICK_FIT_SECONDS else SLOW_POLL_SECONDS


_POOL = WorkerPool()
_RUNNING: set[Running] = set()
# The task that each tab waits for.
_AWAITED = WeakKeyDictionary[tab.Tab, Running]()
_LOCK = threading.Lock()


def running() -> Running | None:
    """Return the task that this tab waits for, or None. A viewer has one task at a time."""
    with _LOCK:
        return _AWAITED.get(tab.current())


def start_fit(
    stock: Stock,
    seed: int,
    base: Record,
    parent: str | None,
    change: Callable[[Record, str], Record],
    is_followed: bool,
) -> None:
    """Start a fit in a worker process, unless the viewer already has a task.

    Args:
        stock: What to fit.
        seed: The sampler's.
        base: The record that the fit is to go into.
        parent: The id of the revision that the new one will follow, or None.
        change: Takes a record and the id of the fit's file, and returns the record with that fit.
        is_followed: Whether the stock becomes the chosen one when the fit ends.
    """
    if running() is None:
        base, job = open_record.stamped(base), _POOL.submit(fit, stock, seed=seed)
        _watch(Running(stock.info.name, job, tab.library(), base, parent, saving.to_bytes, change, is_followed))


def start_task(
    stock: Stock,
    to_file: Callable[[Any], bytes],
    change: Callable[[PageDraft, str], PageDraft],
    task: Any,
    *arguments: Any,
) -> None:
    """Start work whose result goes into the page's draft, unless the viewer already has a task.

    Args:
        stock: The one that the progress bar names.
        to_file: Turns the task's result into a file's bytes.
        change: Takes the draft and that file's id, and returns the draft with the file.
        task: The function to run in a worker process.
        *arguments: Passed on to `task`.
    """
    if running() is None:
        (form, parent), job = drafts.shown(), _POOL.submit(task, *arguments)
        _watch(Running(stock.info.name, job, tab.library(), form, parent, to_file, change))


def take_over() -> None:
    """Go on with the fit that this browser began at this address, as after a reload or a lost connection."""
    here = tab.current()
    with _LOCK:
        for each in _RUNNING:
            if (each.library.author, each.address) == (here.library.author, here.choices):
                _AWAITED.setdefault(here, each)


def collect() -> bool:
    """Take in work that has ended, and return whether any has.

    If it failed or was cancelled, the previous result stays in place.
    """
    if (ended := running()) is None or not ended.has_ended:
        return False
    with _LOCK:
        del _AWAITED[tab.current()]
    try:
        if ended.error:
            raise InputError.of(ended.error)
        if ended.revision is None:
            _tell_end("info", _("The fit was cancelled. Your inputs and the previous result are unchanged."))
        elif isinstance(ended.revision.content, PageDraft):
            drafts.open_revision(ended.revision)
            _tell_end("success", _("The refits have finished."))
        else:
            _open_fit(ended, ended.revision)
            _tell_end("success", _("The fit has finished. It is now in the stock's record, which every page uses."))
    except InputError as problem:
        reason = say(problem.message)
        _tell_end("error", _("{reason} Your inputs and the previous result are unchanged.", reason=reason))
    return True


def show_progress() -> None:
    """Draw the running fit's progress with its cancel button, or say how the last one ended."""
    if now := running():
        now.address = dict(view.choices())
        st.fragment(_progress, run_every=now.poll_seconds)(now.poll_seconds)
    elif ending := tab.current().ending:
        elements.notice(ending)


def show_progress_here() -> None:
    """Draw the progress beside the button that starts the work, and scroll it into view when the work ends."""
    with st.container(key="result"):
        show_progress()
        if tab.current().ending:
            frame.lead_to("result")


def _tell_end(kind: tab.Kind, text: str) -> None:
    tab.current().ending = tab.Notice(kind, text)


def _open_fit(ended: Running, revision: Revision) -> None:
    """Go to the record with the finished fit in it.

    The viewer may have edited the record, or gone to another stock, while the fit ran.
    """
    library, chosen = tab.library(), view.choices().get("stock")
    open_record.change_stock(revision.content.subject)
    if not _has_moved_on(ended, revision):
        if library.open(revision.id):
            open_record.open_revision(revision)
        else:  # it was held in the memory of the tab that this one took over from
            open_record.keep(revision.record, ended.parent, [ended.file])
    else:
        now = open_record.shown()
        open_record.keep(ended.change(now.record, file_id(ended.file)), now.revision_id, [ended.file])
    if not ended.is_followed:
        open_record.change_stock(chosen)


def _has_moved_on(ended: Running, result: Revision) -> bool:
    """Return whether the revision on show was edited from the one that the fit began with.

    A revision that merely lacks the fit's inputs does not count as edited.
    """
    if (name := view.choices().get("rev", result.id)) in (result.id, ended.parent, open_record.PUBLISHED):
        return False
    line = tab.library().revision(name)
    while line and line.parent != ended.parent:
        line = tab.library().revision(line.parent) if line.parent else None
    return line is not None


def _watch(started: Running) -> None:
    with _LOCK:
        _RUNNING.add(started)
        _AWAITED[tab.current()] = started
    threading.Thread(target=_follow, args=(started,), daemon=True).start()


def _follow(watched: Running) -> None:
    job = watched.job
    job.wait()
    try:
        watched.error = job.error
        if job.state == "done":
            watched.file, job.result = watched.to_file(job.result), None
            content = watched.change(watched.base, file_id(watched.file))
            watched.revision = watched.library.add(content, watched.parent, [watched.file])
    except InputError as problem:
        watched.error = problem.message
    finally:
        with _LOCK:
            _RUNNING.remove(watched)
        watched.has_ended = True


def _progress(pace: float) -> None:
    tab.attach()
    view.use_chosen_language()
    if (now := running()) is None or now.has_ended or now.poll_seconds != pace:
        st.rerun()
    elements.progress(now.job.share, _("Fitting {stock}. {step}…", stock=_(now.stock_name), step=say(now.job.step)))
    widgets.button(_("Cancel the fit"), "cancel-fit", icon=":material/cancel:")
    if widgets.pressed("cancel-fit"):
        now.job.cancel()
