"""The planner's files, answers and edits. It knows nothing of Streamlit.

The workspace gets a new case only when everything can be read, so a bad file never costs the last plan.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Container
from contextlib import suppress
from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

from pandas import DataFrame

from depotwise.errors import InputError
from depotwise.inputs.assembly import build_case, table_warnings, with_demand
from depotwise.inputs.canonical import reading_of, readings_of
from depotwise.inputs.files.source import Upload
from depotwise.inputs.files.workbook import Workbook, open_file
from depotwise.inputs.findings import Note, Question, TableError
from depotwise.inputs.load import benchmark_in
from depotwise.inputs.options import ReadOptions
from depotwise.inputs.other_sheets import OtherSheets, find_other_sheets
from depotwise.inputs.shapes.demand_table import Known, known_in, lacks_demand
from depotwise.inputs.tables.reading import Reading
from depotwise.inputs.usual_times import NO_TIMES, UsualTimes
from depotwise.model.case import Case
from depotwise.model.distances import Distances
from depotwise.storage.contents import SavedInputs
from depotwise_dashboard.data import saved_draft
from depotwise_dashboard.data.entry import Entry
from depotwise_dashboard.data.spread import spread_in, with_spread
from depotwise_dashboard.workspace import Workspace

# A matrix, a detour factor, a road file and a scenario's own distances.
_STRAIGHT: tuple[Entry | None, float, Upload | None, Distances | None] = None, 1.0, None, None


class Draft:
    """`base` is an example, a benchmark or a scenario. Its tables count where the planner gave none."""

    def __init__(self, workspace: Workspace, example: str | None = None) -> None:
        self.workspace, self.example = workspace, example
        self.entries: dict[str, Entry] = {}
        self.asked: dict[str, set[str]] = defaultdict(set)
        self.changes = 0
        self.refusal = ""
        self.demand_set_aside: Entry | None = None
        self.workbook_files: WeakKeyDictionary[Workbook, Upload] = WeakKeyDictionary()
        self._saved: tuple[object, SavedInputs | None] = None, None
        self.start_from(workspace.case, workspace.title)
        inputs, workspace.draft, workspace.inputs_to_restore = workspace.inputs_to_restore, self, None
        if inputs:
            self._restore(inputs)

    def _restore(self, inputs: SavedInputs) -> None:
        try:
            settled = saved_draft.restore(self, inputs)
        except InputError as error:
            self.refusal = f"The saved files cannot be read again, so their tables stand alone. {error}"
            return
        if not settled:
            self.apply()
        self._saved = self._state, inputs

    @property
    def _state(self) -> object:
        return self.changes, self.applied, self.waiting

    def saved(self) -> SavedInputs | None:
        """The same object for as long as nothing changes, and None if nothing ever has."""
        if self._saved[0] != self._state:
            self._saved = self._state, saved_draft.save(self) if self.changes or self.entries else None
        return self._saved[1]

    def start_from(self, case: Case, title: str) -> None:
        self.base = self.applied = case
        self.title = self.base_title = title
        self.ignored: dict[str, set[str]] = defaultdict(set)
        self.read_base()
        self.base_distances = case.problem.distances if case.problem.distances.kind != "straight" else None
        self.detour = case.problem.distances.detour
        self.roads: Upload | None = None
        self.times = NO_TIMES
        self.measured_before = _STRAIGHT
        self._warnings: list[Note] | None = None
        self.clash: InputError | None = None
        self.waiting = False

    def read_base(self) -> None:
        self._base_tables = readings_of(self.base.problem, self.base.current_routes)
        for kind, table in self._base_tables.items():
            for name in self.ignored[kind]:
                table.values.pop(name, None)

    @property
    def is_own(self) -> bool:
        return self.example is None or bool(self.entries or self.roads or self.times.given())

    @property
    def warnings(self) -> list[Note]:
        """A table's warnings wait until its faults are settled."""
        if self._warnings is None:
            readings = self.joined_readings() if self.entries else {}
            found = table_warnings(readings) if "retailers" in readings else []
            self._warnings = [warning for warning in found if not self.error_in(warning.table)]
        return self._warnings

    def error_in(self, kind: str) -> InputError | None:
        own = self.entries[kind].error if kind in self.entries else None
        return own or (self.clash if self.clash_kind == kind else None)

    @property
    def clash_kind(self) -> str | None:
        """The table to blame when all can be read, but they do not fit together."""
        table = self.clash.table if isinstance(self.clash, TableError) else None
        return table if table in self.entries else None

    @property
    def blocked(self) -> InputError | None:
        return next((entry.error for entry in self.entries.values() if entry.error), self.clash)

    def readings(self) -> dict[str, Reading]:
        """The sound rows of every table."""
        own = {kind: entry.sound_rows for kind, entry in self.entries.items() if entry.sound_rows}
        for kind, table in own.items():
            if (file := self.file_of(kind)) and file.reading:
                # An edited table has plain headers, but is still in its file's units.
                own[kind] = replace(table, stated=file.reading.stated)
        if "vehicles" in own and (fleet := self.file_of("vehicles")) and fleet.reading:
            # Today's routes may name the file's vehicles, also once their types have been edited.
            own["vehicles"] = replace(own["vehicles"], shape=fleet.reading.shape)
        return own if "retailers" in self.entries else {**self._base_tables, **own}

    def joined_readings(self) -> dict[str, Reading]:
        """The same, with a table of demand joined to the retailers if it fits them."""
        readings = self.readings()
        with suppress(InputError):
            return with_demand(readings) if "retailers" in readings else readings
        return readings

    def take(self, kind: str, upload: Upload) -> None:
        """A file that cannot even be opened is refused outright, and changes nothing."""
        try:
            source = open_file(upload, kind)
            if kind == "retailers" and (benchmark := benchmark_in(source)):
                self.workspace.begin_other_work()
                self.workspace.set_case(benchmark, upload.name)
                self.entries, self.example, self.refusal = {}, None, ""
                return self.start_from(self.workspace.case, upload.name)
        except InputError as error:
            self.refusal = str(error)
            return None
        entry = Entry(kind, source, ReadOptions(), self._last_good(kind))
        if entry.opened is None and not isinstance(entry.error, Question):
            self.refusal = str(entry.error)
            return None
        try:
            sheets = _sheets_beside(entry) if kind == "retailers" else OtherSheets()
        except InputError as error:
            self.refusal = str(error)
            return None
        self._adopt_changes()
        if isinstance(source, Workbook):
            self.workbook_files[source] = upload
        if kind == "retailers":
            if not self.error_in(kind):
                self.workspace.begin_other_work()
            self._make_room(entry)
            self._take_sheets(entry, sheets)
        self.entries[kind] = entry
        return self.apply()

    def _last_good(self, kind: str) -> Entry | None:
        entry = self.entries.get(kind)
        if entry and self.error_in(kind):
            return entry.previous
        if entry:
            entry.previous = None
        return entry

    def _make_room(self, retailers: Entry) -> None:
        """New retailers keep the planner's other files and edits, but nothing of an example's."""
        old = self.entries.get("retailers")
        if old is None and self.example:
            self.entries = {kind: entry for kind, entry in self.entries.items() if not entry.typed}
        elif old is None:
            for kind in {"depots", "vehicles"} - self.entries.keys():
                self.entries[kind] = Entry(kind, self._base_tables[kind].frame, ReadOptions(), None)
        if retailers.opened and not lacks_demand(retailers.opened):
            self.demand_set_aside = self.entries.pop("demand", self.demand_set_aside)

    def _take_sheets(self, retailers: Entry, sheets: OtherSheets) -> None:
        retailers.sheets = sheets
        for kind in sheets.found:
            options = sheets.options_for(kind, ReadOptions())
            self.entries[kind] = Entry(kind, retailers.source, options, self._last_good(kind))

    def _known(self) -> Known:
        places = self.entries.get("retailers")
        return known_in(places.opened) if places and places.opened and "demand" in self.entries else ()

    def _pair_with_demand(self) -> None:
        """Each of the two tables is read with an eye on the other, so a change to one rereads both."""
        if (places := self.entries.get("retailers")) is None:
            self.entries.pop("demand", None)
            return
        if places.apart != ("demand" in self.entries):
            self.entries["retailers"] = places.reread(places.options, apart=not places.apart)
        if (demand := self.entries.get("demand")) and demand.known != (known := self._known()):
            self.entries["demand"] = demand.reread(demand.options, known=known)

    def reread(self, kind: str, options: ReadOptions) -> None:
        self._adopt_changes()
        before = self.file_of(kind)
        assert before
        entry = before.reread(options)
        if kind == "retailers" and (options.sheet != before.options.sheet or before.opened is None):
            # Which sheets fit depends on the retailers.
            entry = before.reread(options, apart=False)
            self.entries = {
                name: each for name, each in self.entries.items() if each.source is not entry.source
            }
            with suppress(InputError):
                self._take_sheets(entry, _sheets_beside(entry, self.entries))
        self.entries[kind] = entry
        self.apply()

    @property
    def spread(self) -> float | None:
        """How far low and high lie from each demand, such as 0.2. None unless demands are single figures."""
        if self.blocked:
            return None
        if (entry := self._demand_entry) is None:
            return spread_in(self.base.problem)
        return (entry.options.spread or 0) / 100 if entry.verdict.takes_spread else None

    def set_spread(self, share: float) -> None:
        options = ReadOptions(spread=round(100 * share, 6))  # Refuses what is no share.
        if entry := self._demand_entry:
            return self.reread(entry.kind, replace(entry.options, spread=options.spread))
        self._adopt_changes()
        self.base = with_spread(self.base, share)
        self.read_base()
        return self.apply()

    @property
    def _demand_entry(self) -> Entry | None:
        return self.entries.get("demand") or self.entries.get("retailers")

    def file_of(self, kind: str) -> Entry | None:
        """The file behind a table, also where it has been edited since."""
        entry = self.entries.get(kind)
        return entry.previous if entry and entry.typed else entry

    def type_in(self, kind: str, frame: DataFrame) -> None:
        self._adopt_changes()
        # Named columns are held to, so a mistyped time is an error and not a cell left out.
        options = ReadOptions(columns={name: name for name in frame})
        self.entries[kind] = Entry(kind, frame, options, self.file_of(kind))
        self.apply()

    def set_times(self, times: UsualTimes) -> None:
        self._adopt_changes()
        self.times = times
        self.apply()

    def ignore(self, kind: str, names: Collection[str]) -> None:
        """Plan without these columns, wherever they come from. A file is read again without them."""
        self._adopt_changes()
        self.times = replace(self.times, **{name: None for name in names if hasattr(self.times, name)})
        for each in (kind, "demand") if kind == "retailers" else (kind,):
            entry = self.entries.get(each)
            if entry and isinstance(entry.source, DataFrame):
                frame = entry.source.drop(columns=list(names), errors="ignore")
                self.entries[each] = Entry(each, frame, ReadOptions(), entry.previous)
            elif entry:
                columns = {**entry.options.columns, **dict.fromkeys(names, "")}
                self.entries[each] = entry.reread(replace(entry.options, columns=columns))
            else:
                self.ignored[each].update(names)
        self.read_base()
        self.apply()

    def editable(self, kind: str) -> DataFrame:
        """The table in use, with the cells that the usual times fill still empty."""
        reading, own = reading_of(self.workspace.problem, kind, self.asked[kind]), self.readings().get(kind)
        for table, column, value in self.times.given():
            if table == kind and column.name in reading.values:
                stated = (
                    dict(zip(own.values["id"], own.values.get(column.name, ()), strict=False)) if own else {}
                )
                reading.values[column.name] = [
                    column.default if each == value != stated.get(name) else each
                    for name, each in zip(reading.values["id"], reading.values[column.name], strict=True)
                ]
        return reading.frame

    def ask_for(self, kind: str, column: str) -> None:
        """Show an optional column in the editor, though no row uses it yet."""
        self.asked[kind].add(column)
        self.changes += 1

    def discard(self, kind: str) -> None:
        """Undo edits, take back a file that has faults, or remove one that has none."""
        self._adopt_changes()
        goes_back = self.error_in(kind) or self.entries[kind].typed
        entry = self.entries.pop(kind)
        # A workbook's other sheets came with its retailers, and go with them.
        kin = [each for each in self.entries.values() if kind == "retailers" and each.source is entry.source]
        for each in (entry, *kin):
            self.entries.pop(each.kind, None)
            if goes_back and each.previous:
                self.entries[each.kind] = each.previous
        if kind == "retailers" and (back := self.entries.get(kind)) and back.apart and self.demand_set_aside:
            self.entries.setdefault("demand", self.demand_set_aside)
        self.apply()

    def measure(self, *, detour: float = 1.0, roads: Upload | None = None) -> None:
        """Use straight lines or roads from now on."""
        self._adopt_changes()
        if not (self.roads and self.clash):
            self.measured_before = self.entries.get("matrix"), self.detour, self.roads, self.base_distances
        self.entries.pop("matrix", None)
        self.detour, self.roads, self.base_distances = detour, roads, None
        self.apply()

    def discard_roads(self) -> None:
        """Measure as before the road file came."""
        matrix, self.detour, self.roads, self.base_distances = self.measured_before
        self.measured_before = _STRAIGHT
        if matrix:
            self.entries["matrix"] = matrix
        self.apply()

    def follows(self, case: Case) -> bool:
        """Whether the case is this draft's, perhaps with sites changed in another view."""
        return case.problem.retailers is self.applied.problem.retailers

    def _adopt_changes(self) -> None:
        """What other views did to the sites and vehicles counts as an edit."""
        case = self.workspace.case
        if self.blocked or self.waiting or case is self.applied:
            return
        for kind in ("depots", "vehicles"):
            if getattr(case.problem, kind) != getattr(self.applied.problem, kind):
                self.entries[kind] = Entry(kind, self.editable(kind), ReadOptions(), self.file_of(kind))

    def apply(self) -> None:
        self.changes += 1
        self.refusal, self.clash, self.waiting = "", None, False
        self._pair_with_demand()
        readings = self.readings()
        self._warnings = None
        if self.blocked:
            return
        build, done = self._builder(readings), partial(self._commit, self.changes)
        if self.roads is None or "matrix" in readings:
            done(_outcome(build))
        else:
            self.waiting = True
            self.workspace.run_job("Measuring along the roads", lambda monitor: _outcome(build), done)

    def _builder(self, readings: dict[str, Reading]) -> Callable[[], Case]:
        """A matrix outranks the other distances, which come back when it is removed."""
        roads = None if "matrix" in readings else self.roads
        straight = roads is None and "matrix" not in readings
        base = None if "retailers" in self.entries else self.base
        if base and self.base_distances is None:
            base = replace(base, problem=replace(base.problem, distances=Distances()))
        sheets = self.entries["retailers"].sheets if base is None else OtherSheets()
        files = [file.reading for kind in self.entries if (file := self.file_of(kind)) and file.reading]
        detour = self.detour if straight else 1.0
        build = partial(build_case, readings, roads=roads, detour=detour, base=base, times=self.times)
        return lambda: sheets.noted_in(build(), files)

    def _commit(self, change: int, outcome: Case | InputError) -> None:
        if change != self.changes:
            return
        self.waiting = False
        if isinstance(outcome, InputError):
            self.clash = outcome
            return
        self.applied = outcome
        title = self.entries["retailers"].name if "retailers" in self.entries else self.base_title
        # A scenario keeps its file's name until its retailers are replaced.
        self.workspace.set_case(self.applied, title if title != self.title else None)
        self.title = title


def _sheets_beside(retailers: Entry, given: Container[str] = ()) -> OtherSheets:
    return find_other_sheets(retailers.source, retailers.opened, {}, given)


def _outcome(build: Callable[[], Case]) -> Case | InputError:
    try:
        return build()
    except InputError as error:
        return error
