"""Saves a tab's work as it changes, on a thread of its own. It knows nothing of Streamlit.

Of the tabs that show the same work, the first may change it. Another one, or one that has fallen behind
what is on disk, goes on in a copy once the planner changes something there. Until then it writes nothing.
"""

import threading
import time
from collections.abc import Hashable
from contextlib import suppress

from msgspec.structs import replace

from depotwise.storage.contents import SavedWorkspace, Scenario
from depotwise.storage.parts import PartWriter
from depotwise.storage.store import About, Store, SupersededError, new_id
from depotwise.studies.sweep import Sweep
from depotwise.studies.what_if import Study

# Changes that follow each other within this time are written as one.
_DELAY_SECONDS = 0.5

_tabs: dict[Hashable, "Keeper"] = {}  # In the order in which they opened their work.
_unwritten: set["Keeper"] = set()


class Keeper:
    """`id` is None until there is something to save, and somewhere to save it."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.id: str | None = None
        self.about: About | None = None
        self.notice = ""
        self._seen: Scenario | None = None
        self._pending: Scenario | None = None
        self._editions: set[str] = set()
        self._on_disk = self._edited = self._failing = False
        self._parts = PartWriter()
        self._timer: threading.Timer | None = None
        self._lock, self._writing = threading.RLock(), threading.Lock()

    @classmethod
    def of_saved(cls, store: Store, work_id: str) -> tuple["Keeper", Scenario]:
        """Raises `InputError` if the work cannot be opened."""
        flush(work_id)
        about, scenario = store.open(work_id)
        keeper = cls(store)
        keeper.id, keeper.about, keeper._editions, keeper._on_disk = work_id, about, {about.edition}, True
        return keeper, scenario

    def start_at(self, scenario: Scenario) -> None:
        """Take this as needing no save."""
        self._seen = scenario

    def keep(self, scenario: Scenario, title: str, *, own: bool) -> None:
        """Returns at once. An example, which is not the planner's `own`, is listed once it is changed."""
        with self._lock:
            seen, self._seen = self._seen, scenario
            edited = seen is not None and _choices(scenario) != _choices(seen)
            if seen is not None and not edited:
                unchanged = scenario == seen if self.id else _looks(scenario) == _looks(seen)
                if (unchanged and not self._failing) or not self._is_first():
                    return
            if self.id is None and not self._begin():
                return
            assert self.id and self.about
            if edited and (not self._is_first() or (self._on_disk and not self._is_current())):
                self._go_on_in_a_copy()
            if edited:
                self._editions.add(edition := new_id())
                self._edited, self.about = True, replace(self.about, edition=edition, saved=time.time())
            listed, retailers = own or edited or self.about.listed, len(scenario.case.problem.retailers)
            self.about = replace(self.about, title=title, listed=listed, retailers=retailers)
            self._pending = scenario
            self._write_soon()

    def renamed(self, name: str) -> None:
        """A copy is named after it."""
        with self._lock:
            self.about = self.about and replace(self.about, name=name)

    def flush(self) -> None:
        """Write what is waiting, now."""
        with self._writing:
            with self._lock:
                scenario, edited = self._pending, self._edited
                self._pending, self._edited, self._timer = None, False, None
            try:
                if scenario:
                    self._write(scenario, edited)
            except Exception as error:  # Whatever goes wrong, the planner must be told, and can work on.
                self._edited |= edited
                self._fail(error)
            with self._lock:
                if self._pending is None:
                    _unwritten.discard(self)

    def _write(self, scenario: Scenario, edited: bool) -> None:
        with self._lock:
            work_id, about, over = self.id, self.about, set(self._editions) if self._on_disk else None
        assert work_id and about
        try:
            self.store.save(work_id, about, scenario, self._parts, over)
        except SupersededError:
            if edited:
                with self._lock:
                    if self.id == work_id:
                        self._go_on_in_a_copy()
                self._write(scenario, edited)
            return
        with self._lock:
            self._on_disk, self._failing = self.id == work_id, False

    def _begin(self) -> bool:
        try:
            self.store.prepare()
        except OSError as error:
            self._fail(error)
            return False
        self.id, self.about = new_id(), About("", new_id(), time.time(), 0, listed=False)
        self._editions = {self.about.edition}
        return True

    def _write_soon(self) -> None:
        _unwritten.add(self)
        if self._timer is None:
            self._timer = threading.Timer(_DELAY_SECONDS, self.flush)
            self._timer.daemon = False  # So that a server that is told to stop waits for it.
            with suppress(RuntimeError):  # The interpreter is already on its way out.
                self._timer.start()

    def _is_first(self) -> bool:
        sharing = [keeper for keeper in list(_tabs.values()) if self.id and keeper.id == self.id]
        return not sharing or sharing[0] is self

    def _is_current(self) -> bool:
        return self.id is not None and self.store.is_at(self.id, self._editions)

    def _go_on_in_a_copy(self) -> None:
        assert self.about
        name = f"{(self.about.name or self.about.title).removesuffix(' (copy)')} (copy)"
        self.id, self.about, self._on_disk = new_id(), replace(self.about, name=name), False
        self.notice = f"This tab goes on as “{name}”, since the work is open or was changed elsewhere."

    def _fail(self, error: Exception) -> None:
        if not self._failing:
            cause = getattr(error, "strerror", None) or error
            self.notice = (
                f"Your work cannot be saved, so export a scenario to keep it: {cause}. "
                f"Check the folder {self.store.root}."
            )
        self._failing = True


def shown_in(tab: Hashable, keeper: Keeper) -> None:
    if _tabs.get(tab) is not keeper:
        closed(tab)
        _tabs[tab] = keeper


def closed(tab: Hashable) -> None:
    _tabs.pop(tab, None)


def flush(work_id: str) -> None:
    for keeper in list(_unwritten):
        if keeper.id == work_id:
            keeper.flush()


def recent(store: Store) -> list[tuple[str, About | None]]:
    """The listed work, the latest first, with what is about to be written. Unreadable work comes last."""
    waiting = {each.id: each.about for each in list(_unwritten) if each.id and each.store.root == store.root}
    found = store.listing()
    for work_id, about in waiting.items():
        held = found.get(work_id)
        found[work_id] = replace(about, name=held.name) if about and held else about
    listed = [(work_id, about) for work_id, about in found.items() if about is None or about.listed]
    return sorted(listed, key=lambda each: -each[1].saved if each[1] else 0)


def _choices(scenario: Scenario) -> object:
    """What only the planner changes. Plans, and so a sweep's figures, also improve by themselves."""
    work = scenario.workspace or SavedWorkspace()
    results = [scenario.sweep, *(study.result for study in work.studies)]
    studies = {id(each) for each in results if isinstance(each, Study)}
    cells = sum(not cell.stopped for each in results if isinstance(each, Sweep) for cell in each.cells)
    data = scenario.case, work.before_what_ifs, work.inputs, work.chosen_units, work.rounds_confirmed
    return data, scenario.settings, scenario.pinned, studies, cells


def _looks(scenario: Scenario) -> object:
    """A no to tiles is remembered for the whole machine, so it alone is nothing to save."""
    work = scenario.workspace or SavedWorkspace()
    return work.view, work.tiles or "none"
