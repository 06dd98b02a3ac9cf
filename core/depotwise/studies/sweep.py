"""A plan for each pair of thresholds: the paper's experiment over Cr*, and the one it left open over Cr**."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from itertools import product

from depotwise.costing.evaluate import evaluate
from depotwise.errors import IMPOSSIBLE, InputError
from depotwise.model.fuzzy import crisp_demand, fits
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.studies.sweep_tasks import CellSolver, Thresholds

TENTHS = tuple(tenth / 10 for tenth in range(1, 11))
STOPPED = "The sweep was stopped before this cell was solved."


@dataclass(frozen=True)
class Cell:
    """`reason` says why there is no plan."""

    cr_vehicle: float
    cr_depot: float
    plan: Plan | None
    reason: str = ""

    @property
    def impossible(self) -> bool:
        """Whether it is certain that no plan exists, as opposed to none being found."""
        return self.reason.startswith(IMPOSSIBLE)

    @property
    def stopped(self) -> bool:
        return self.reason == STOPPED


@dataclass(frozen=True)
class Sweep:
    """Cells in rising order of Cr**, then Cr*."""

    cells: tuple[Cell, ...]

    @property
    def plans(self) -> tuple[Plan, ...]:
        return tuple(cell.plan for cell in self.cells if cell.plan)

    def row(self, cr_depot: float) -> "Sweep":
        """The cells over Cr* at one Cr**."""
        return Sweep(tuple(cell for cell in self.cells if abs(cell.cr_depot - cr_depot) < 1e-9))

    def cell(self, cr_vehicle: float, cr_depot: float) -> Cell | None:
        cells = self.row(cr_depot).cells
        return next((cell for cell in cells if abs(cell.cr_vehicle - cr_vehicle) < 1e-9), None)

    def covers(self, cr_vehicles: Iterable[float], cr_depots: Iterable[float]) -> bool:
        """Whether every pair of these thresholds has been tried to the end."""
        cells = [self.cell(*pair) for pair in product(cr_vehicles, cr_depots)]
        return all(cell and not cell.stopped for cell in cells)

    def merged(self, newer: "Sweep") -> "Sweep":
        """The cells of both. A newer cell replaces an older one, unless that would lose a plan."""
        cells: dict[tuple[float, float], Cell] = {}
        for cell in (*self.cells, *newer.cells):
            place = (round(cell.cr_depot, 9), round(cell.cr_vehicle, 9))
            if cell.plan or place not in cells or cells[place].stopped:
                cells[place] = cell
        return Sweep(tuple(cells[place] for place in sorted(cells)))

    def extra_shares(self) -> list[float | None]:
        """How much dearer each cell is than the cheapest one, as a share of that."""
        least = min((plan.cost.total for plan in self.plans), default=0.0)
        shares = {plan: plan.cost.total / least - 1 if least else 0.0 for plan in self.plans}
        return [shares[cell.plan] if cell.plan else None for cell in self.cells]


def run_sweep(
    problem: Problem,
    settings: Settings,
    cr_vehicles: Iterable[float],
    cr_depots: Iterable[float] | None = None,
    *,
    executor: Executor | None = None,
    monitor: Monitor | None = None,
    known: Iterable[Sequence[Route]] = (),
) -> Sweep:
    """Solve every pair of thresholds, on `executor` or else on local threads.

    The cells of one Cr** are solved side by side, loosest Cr** first, so which solves are skipped never
    depends on the executor. The search's cells each get the cheapest of all plans found or `known` that
    meets their thresholds, so its total never falls as a threshold rises. `seconds` is for each cell.
    """
    columns = _levels(settings, "cr_vehicle", cr_vehicles)
    rows = _levels(settings, "cr_depot", [settings.cr_depot] if cr_depots is None else cr_depots)
    searching = settings.method == "search"
    pool = _Pool(evaluate(problem, routes, _at(settings, (0, 0))) for routes in (known if searching else ()))
    outcomes: dict[Thresholds, Plan | str] = {}
    with CellSolver(problem, executor, monitor or Monitor(), len(rows) * len(columns), settings) as solver:
        for index, cr_depot in enumerate(rows):
            row = [(cr_vehicle, cr_depot) for cr_vehicle in columns]
            for cell in row if index and not solver.stopped else ():
                if carried := _carried_over(
                    outcomes.get((cell[0], rows[index - 1])), _at(settings, cell), pool
                ):
                    outcomes[cell] = carried
            solved = solver.solve([cell for cell in row if cell not in outcomes], len(outcomes))
            outcomes |= solved
            pool.add(outcome for outcome in solved.values() if searching and isinstance(outcome, Plan))
    cells = [(cr_vehicle, cr_depot) for cr_depot in rows for cr_vehicle in columns]
    return _improved(pool, Sweep(tuple(_cell(settings, cell, outcomes) for cell in cells)), settings)


class _Pool:
    """Plans that keep every rule, cheapest first. Thresholds decide where one fits, not its cost."""

    def __init__(self, plans: Iterable[Plan]) -> None:
        self._plans: list[Plan] = []
        self.add(plans)

    def add(self, plans: Iterable[Plan]) -> None:
        self._plans += [plan for plan in plans if plan.feasible]
        self._plans.sort(key=lambda plan: plan.cost.total)

    def cheapest(self, cr_vehicle: float, cr_depot: float) -> Plan | None:
        return next((plan for plan in self._plans if _meets(plan, cr_vehicle, cr_depot)), None)


def _improved(pool: _Pool, sweep: Sweep, settings: Settings) -> Sweep:
    def improved(cell: Cell) -> Cell:
        thresholds = (cell.cr_vehicle, cell.cr_depot)
        best = None if cell.stopped else pool.cheapest(*thresholds)
        if best is None or (cell.plan and cell.plan.cost.total <= best.cost.total):
            return cell
        return Cell(*thresholds, replace(best, settings=_at(settings, thresholds)))

    return Sweep(tuple(map(improved, sweep.cells)))


def _carried_over(looser: Plan | str | None, settings: Settings, pool: _Pool) -> Plan | None:
    """The plan for the same Cr* and a looser Cr**, where solving again could not give a better one."""
    if not isinstance(looser, Plan):
        return None
    if settings.method == "gcm":
        return looser if _depots_cannot_fill(looser.problem, settings.cr_depot) else None
    if settings.method == "milp" and not looser.proven:
        return None
    best = pool.cheapest(settings.cr_vehicle, looser.settings.cr_depot) or looser
    return replace(best, settings=settings) if _meets(best, settings.cr_vehicle, settings.cr_depot) else None


def _depots_cannot_fill(problem: Problem, cr_depot: float) -> bool:
    smallest = min(depot.capacity for depot in problem.depots if depot.status != "closed")
    return bool(crisp_demand(problem.demands, cr_depot).sum() <= smallest)


def _meets(plan: Plan, cr_vehicle: float, cr_depot: float) -> bool:
    problem = plan.problem
    depots = [problem.depots[problem.depot_index[depot.id]].capacity for depot in plan.depots]
    if not fits([depot.load for depot in plan.depots], depots, cr_depot).all():
        return False
    vehicles = [problem.vehicles[problem.vehicle_index[route.vehicle]].capacity for route in plan.routes]
    return bool(fits([route.load for route in plan.routes], vehicles, cr_vehicle).all())


def _cell(settings: Settings, thresholds: Thresholds, outcomes: dict[Thresholds, Plan | str]) -> Cell:
    outcome = outcomes.get(thresholds, STOPPED)
    if isinstance(outcome, str):
        return Cell(*thresholds, None, outcome)
    return Cell(*thresholds, replace(outcome, settings=_at(settings, thresholds)))


def _at(settings: Settings, thresholds: Thresholds) -> Settings:
    return replace(settings, cr_vehicle=thresholds[0], cr_depot=thresholds[1])


def _levels(settings: Settings, name: str, values: Iterable[float]) -> list[float]:
    # Building the settings checks each value, before any time is spent on the others.
    levels = {float(getattr(replace(settings, **{name: value}), name)) for value in values}  # type: ignore[arg-type]
    if not levels:
        raise InputError(f"The sweep has no value for {name}. Give at least one from 0 to 1.")
    return sorted(levels)
