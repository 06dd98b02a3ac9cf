"""Every tuning constant of the search. One setting serves all problems.

Temperatures and costs are in steps: what it costs, on average, to drive to a near neighbour.
"""

from dataclasses import dataclass
from typing import NamedTuple

from depotwise.solvers.compiled import Constants


class RaceRound(NamedTuple):
    share: float  # of the budget that is left
    per_retailer: int  # least iterations of a run
    most_runs: int
    last_temperature: float
    runs_per_leader: int = 1


class Repair(NamedTuple):
    first_temperature: float
    per_retailer: int  # iterations for each retailer that was disturbed


class Stage(NamedTuple):
    until: float  # this share of the budget is spent
    first_temperature: float = 0.0  # of its annealing; without one, it tries other sites
    evolved_share: float = 0.0  # of the stage, in which regions evolve once they have cooled


@dataclass(frozen=True)
class SearchParams(Constants):
    # Ruin
    mean_removed: int = 7  # stops in an iteration
    longest_string: int = 10  # of stops removed in a row
    string_share: float = 0.75  # of the mean route, the longest string where routes are short
    split_chance: float = 0.5  # that a string spares some stops in its middle
    long_route: int = 40  # stops, from which a route is searched only near the retailer
    tail_chance: float = 0.15  # that two routes first exchange their tails
    vehicle_chance: float = 0.05  # that a route first gets another vehicle type
    day_chance: float = 0.03  # that two shifts first exchange their last trips
    exchange_lateness: float = 1  # stops' worth of lateness that an exchange may add
    exchange_tries: int = 6
    exchange_steps: float = 1.5  # most that an exchange of tails may add before its seams are mended
    exchange_excess: float = 2  # mean retailers by which it may overfill a route

    # Recreate
    random_order_chance: float = 0.36  # that retailers are inserted in random order
    by_size_chance: float = 0.37  # largest first; the rest go by distance from their depot
    gaps_per_blink: int = 150  # one gap in so many is overlooked
    nearest_gaps: int = 16  # neighbours beside which a long route is tried
    few_routes: int = 160  # up to this many, all routes are checked for room
    few_candidates: int = 5  # up to this many routes with room are tried wherever they lie
    far_candidates: int = 1  # if there are more, this many are
    nearest_stops: int = 7  # neighbours whose routes are tried
    timed_candidates: int = 10  # in place of `few_candidates`, since a route with room may have no time
    timed_nearest_stops: int = 9  # in place of `nearest_stops`
    trips_tried: int = 40  # beside which a route is tried in other shifts
    most_ventures: int = 2  # first retailers that are driven although their carrier seems cheaper
    carrier_markups: tuple[float, float] = (3, 20)  # least and most on their prices: the stops of a route
    refills_owed: float = 1.5  # times the refills that a ruin saved are expected back
    refill_gap_retailers: float = 5  # over the problem's size, the chance that refills choose the gaps too
    new_route_chance: float = 0.05  # that the first retailer gets a route of its own
    upgrade_chance: float = 0.2  # that full routes may change to a larger vehicle
    favour_chance: float = 0.5  # that new routes get one random vehicle type
    refit_chance: float = 0.5  # that changed routes get their best direction and vehicle
    timed_refit_chance: float = 0.2  # the same, where time counts
    trip_move_chance: float = 0.5  # that such a move also tries other shifts
    move_chance: float = 0.8  # that a refit also tries other depots
    depots_tried: int = 4  # in a refit

    # One run
    feasible_share: float = 0.15  # of iterations, which the penalties aim for
    depot_penalty_steps: float = 2  # at first, for overloading a depot by one retailer
    price_penalty: float = 1.5  # times the depot's price, on top of that
    rule_penalty_steps: float = 10  # at first, for breaking another limit, on top of fixed costs
    penalty_period: int = 100  # iterations between changes of the penalties
    penalty_rise: float = 1.05  # in a period with too few feasible iterations
    stuck_penalty_rise: float = 1.35  # in one with none
    penalty_fall: float = 0.98  # in one with enough
    idle_penalty_fall: float = 0.93  # in one with nothing else
    small: int = 30  # up to so many retailers, a run that ends infeasible goes on for half as long again
    last_penalty_rise: float = 20  # before it does
    overload_share: float = 0.15  # of its capacity that a vehicle may exceed, where routes are limited
    overload_step: float = 0.02  # what any overload counts for at least, in mean retailers
    lateness_step: float = 0.1  # what any lateness counts for at least, in the time of a mean stop
    lateness_penalty_steps: float = 4  # at first, for being late by the time of a mean stop
    cheap_depot_steps: float = 4  # a run opens and closes depots up to this rent by itself

    # Ranking sets of depots
    distance_weights: tuple[float, float] = (1.0, 1.5)  # guesses at a route's cost over a round trip's
    price_rounds: int = 40  # of Lagrangian prices for one set
    sets_kept: int = 48  # for each weight
    set_restarts: int = 3
    set_temperatures: tuple[float, float] = (0.06, 0.005)  # first and last, in shares of one depot's cost
    set_work_per_iteration: int = 24  # looks at a group and a depot: a few percent of the time
    few_sites: int = 30  # with more, that work grows up to tenfold: no routing makes up for a poor set

    # Racing them
    race_temperature: float = 2.5
    timed_race_temperature: float = 4.0
    carry_temperature: float = 1.0  # of a run that starts with another set's routes
    donor_effort: float = 2  # times the iterations, for the two runs whose routes are carried on
    estimate_weight: float = 0.5  # of a set's estimate beside the cost of its first run
    race: tuple[RaceRound, ...] = (
        RaceRound(0.1, 30, 64, 0.1),
        RaceRound(0.17, 80, 24, 0.05),
        RaceRound(0.25, 130, 12, 0.05, runs_per_leader=2),
    )
    large_race: RaceRound = RaceRound(0.2, 20, 32, 0.1)
    unmeasured_race: RaceRound = RaceRound(0.03, 4, 12, 0.1)  # without a matrix, iterations are far slower
    squeezed_leaders: int = 2  # that are also tried with a vehicle less
    excess_steps: float = 5  # what overloading a depot by one retailer takes off a plan's promise
    savings_partners: int = 10  # neighbours that Clarke and Wright's start may join

    # Evolving a population
    fewest_plans: int = 5
    most_plans: int = 12
    first_difference: float = 0.5  # share of links in which survivors differ at first; it falls to 0
    extra_steps: float = 0.15  # a retailer, that a survivor may cost more than the best at first
    shape_links: int = 50  # what other depots or another number of routes count as: they ripen slowly
    mutation_chances: tuple[float, float] = (0.03, 0.2)  # least and most for each kind; else a crossover
    mutation_retailers: float = 5  # over the problem's size, that chance
    carry_chance: float = 0.05  # that a plan's routes are carried to a listed set
    carry_decay: float = 0.15  # the chance of the first listed set; each next one has that much less
    squeeze_chance: float = 0.02  # that a plan is made to do with a vehicle less
    squeeze_draws: int = 3  # shifts, of which the lightest goes
    donor_depots_chance: float = 0.3  # that a crossover keeps the donor's depots
    smallest_area: int = 15  # retailers that a variation covers
    crossover_area: float = 0.5  # the largest share of the retailers that it covers
    reheat_area: float = 0.4  # the same
    rebuild_area: float = 0.2  # the same
    resize_chance: float = 0.15  # that a change of depots only opens one, and that it only closes one
    swap_decay: float = 0.15  # a swap draws from the nearest sites, about 1 / this many
    repair_neighbours: int = 4  # of each disturbed retailer, itself included, that a repair looks at
    light_repair: Repair = Repair(0.45, 13)
    deep_repair: Repair = Repair(0.9, 36)
    squeeze_repair: Repair = Repair(1.5, 100)
    repair_last_temperature: float = 0.04
    finalist_margin: float = 0.002  # plans within this share of the best are costed exactly

    # Regions of a large plan
    large: int = 800  # above so many retailers, one plan is improved in place of a population
    region_size: int = 250
    sweep_per_retailer: int = 60  # iterations
    sweeps: tuple[int, int] = (6, 60)  # fewest and most, over the whole budget
    sweep_last_temperature: float = 0.07
    stages: tuple[Stage, ...] = (Stage(0.12, 2.0), Stage(0.35), Stage(0.95, 1.5, 0.55), Stage(1.0))
    routing_stages: tuple[Stage, ...] = (Stage(1.0, 1.5, 0.65),)  # where runs choose all sites by themselves
    evolve_from: int = 1500  # iterations a retailer in the whole budget; with fewer, annealing gains more
    evolved_region_size: int = 150
    evolved_per_retailer: int = 500  # iterations in one sweep
    copies: int = 3  # of a region's plan, annealed to start its population
    copies_share: float = 0.4  # of the region's iterations
    copy_temperatures: tuple[float, float] = (2.0, 0.07)  # first and last
    offspring: int = 3  # in a region's generation
    region_depots: int = 3  # least open depots in a region that tries other sites
    trials_per_retailer: int = 100  # iterations in one sweep of such trials
    trial_work_per_iteration: int = 100  # on ranking a region's sets
    listed_trial_chance: float = 0.6  # that a trial takes one of those, not a random neighbour

    # Effort: for so many retailers, the iterations at quick and at normal effort
    efforts: tuple[tuple[int, int, int], ...] = (
        (6, 5_000, 50_000),
        (20, 16_000, 140_000),
        (200, 46_000, 1_400_000),
        (1_000, 170_000, 2_200_000),
        (20_000, 600_000, 3_600_000),
    )
    thorough_effort: float = 5.0  # times normal
    routing_share: float = 0.7  # of the iterations, the most for one set, unless the problem is large
    noise_steps: float = 0.5  # luck in a total, for each retailer, over the root of the iterations for each


PARAMS = SearchParams()
