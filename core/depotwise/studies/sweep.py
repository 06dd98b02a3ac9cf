"""A plan for each pair of thresholds: the paper's experiment over Cr*, and the one it left open over Cr**."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from itertools import pairwise, product

from depotwise.costing.evaluate import evaluate
from depotwise.errors import InputError
from depotwise.model.case import Case
from depotwise.model.fuzzy import crisp_demand
from depotwise.model.plan import Plan, Route
from depotwise.model.problem import Problem
from depotwise.model.settings import Settings
from depotwise.model.split import split_case
from depotwise.solvers.contract import Monitor
from depotwise.studies.pool import NoPlan, NoPlanKind, PlanPool, meets
from depotwise.studies.sweep_tasks import CellSolver
from depotwise.studies.sweep_today import todays_plans
from depotwise.studies.today import part_of

TENTHS = tuple(tenth / 10 for tenth in range(1, 11))
_TODAY_PROGRESS = 0.2
_STOPPED = NoPlan("stopped", "The sweep was stopped before this cell was solved.")


@dataclass(frozen=True)
class Cell:
    """`reason` and `kind` say why there is no plan."""

    cr_vehicle: float
    cr_depot: float
    plan: Plan | None
    reason: str = ""
    kind: NoPlanKind | None = None

    def __post_init__(self) -> None:
        Settings(cr_vehicle=self.cr_vehicle, cr_depot=self.cr_depot)  # Refuses what is no threshold.

    @property
    def stopped(self) -> bool:
        return self.kind == "stopped"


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

    def improved(self, pool: PlanPool) -> "Sweep":
        """With the cheaper plans that the pool knows."""
        return Sweep(tuple(replace(cell, plan=cell.plan and pool.improve(cell.plan)) for cell in self.cells))

    def extra_shares(self) -> list[float | None]:
        """How much dearer each cell is than the cheapest one, as a share of that."""
        least = min((plan.cost.total for plan in self.plans), default=0.0)
        shares = {plan: plan.cost.total / least - 1 if least else 0.0 for plan in self.plans}
        return [shares[cell.plan] if cell.plan else None for cell in self.cells]


def sweep_case(
    case: Case,
    settings: Settings,
    cr_vehicles: Iterable[float],
    cr_depots: Iterable[float] | None = None,
    *,
    executor: Executor | None = None,
    monitor: Monitor | None = None,
    known: Iterable[Sequence[Route]] = (),
) -> Sweep:
    """As `run_sweep`, but no cell of the search is dearer than a today that meets the cell's rules."""
    case = split_case(case, settings)
    problem, monitor = case.problem, monitor or Monitor()
    has_today = bool(case.current_routes) or any(depot.current for depot in problem.depots)
    share = _TODAY_PROGRESS if has_today and settings.method == "search" else 0.0
    known = [*filter(None, [case.current_routes]), *known]
    part = part_of(monitor, 0.0, 1 - share)
    sweep = run_sweep(problem, settings, cr_vehicles, cr_depots, executor=executor, monitor=part, known=known)
    if not share:
        return sweep
    outcomes = {
        replace(settings, cr_vehicle=cell.cr_vehicle, cr_depot=cell.cr_depot): cell.plan
        or NoPlan(cell.kind or "not-found", cell.reason)
        for cell in sweep.cells
    }
    pool = PlanPool(todays_plans(case, outcomes, part_of(monitor, 1 - share, 1.0)))
    return Sweep(tuple(_cell(problem, cell, outcome, pool) for cell, outcome in outcomes.items()))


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
    grid = [[replace(settings, cr_vehicle=across, cr_depot=down) for across in columns] for down in rows]
    searching = settings.method == "search"
    pool = PlanPool(evaluate(problem, routes, settings) for routes in known if searching)
    outcomes: dict[Settings, Plan | NoPlan] = {}
    size = len(rows) * len(columns)
    with CellSolver(problem, executor, monitor or Monitor(), size, settings.threads) as solver:
        for looser_row, row in pairwise([[], *grid]):
            for looser, cell in zip(looser_row, row, strict=False):
                if not solver.stopped and (carried := _carried_over(outcomes.get(looser), cell, pool)):
                    outcomes[cell] = replace(carried, settings=cell)
            solved = solver.solve([cell for cell in row if cell not in outcomes], len(outcomes))
            outcomes |= solved
            # In the row's order, so that a tie does not go to the solve that happened to end first.
            pool.add(*(plan for cell in row if searching and isinstance(plan := solved.get(cell), Plan)))
    cells = (_cell(problem, cell, outcomes.get(cell, _STOPPED), pool) for row in grid for cell in row)
    return Sweep(tuple(cells))


def _cell(problem: Problem, settings: Settings, outcome: Plan | NoPlan, pool: PlanPool) -> Cell:
    thresholds = settings.cr_vehicle, settings.cr_depot
    if isinstance(outcome, Plan):
        return Cell(*thresholds, pool.improve(outcome))
    if outcome.kind != "stopped" and (known := pool.cheapest(problem, settings)):
        return Cell(*thresholds, known)
    return Cell(*thresholds, None, outcome.reason, outcome.kind)


def _carried_over(looser: Plan | NoPlan | None, settings: Settings, pool: PlanPool) -> Plan | None:
    """The plan for the same Cr* and a looser Cr**, where solving again could not give a better one."""
    if not isinstance(looser, Plan):
        return None
    if settings.method == "gcm":
        return looser if _depots_cannot_fill(looser.problem, settings.cr_depot) else None
    if settings.method == "milp" and not looser.proven:
        return None
    best = pool.improve(looser)
    if best.firmness and best.firmness.cr_depot < settings.cr_depot:
        return None  # The plan may stand, but its runner-up does not.
    return best if meets(best, settings) else None


def _depots_cannot_fill(problem: Problem, cr_depot: float) -> bool:
    smallest = min(depot.capacity for depot in problem.usable_depots)
    return bool(crisp_demand(problem.demands, cr_depot).sum() <= smallest)


def _levels(settings: Settings, name: str, values: Iterable[float]) -> list[float]:
    # Building the settings checks each value, before any time is spent on the others.
    levels = {float(getattr(replace(settings, **{name: value}), name)) for value in values}  # type: ignore[arg-type]
    if not levels:
        raise InputError(f"The sweep has no value for {name}. Give at least one from 0 to 1.")
    return sorted(levels)
