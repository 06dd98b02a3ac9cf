from unittest.mock import patch

import pytest

from benchmarks.random_problems import random_problem
from depotwise.model.settings import Settings
from depotwise.solvers.contract import Monitor
from depotwise.solvers.search.budget import Budget
from depotwise.solvers.search.encoding import encode


@pytest.mark.parametrize(("reserved", "ends_at"), [(0, 10), (3, 7), (9, 5)])
def test_the_search_ends_early_by_what_is_reserved_but_keeps_half_the_clock(reserved, ends_at):
    settings = Settings(seconds=10)
    budget = Budget(settings, encode(random_problem(5, 1), settings), None, Monitor(), started=0.0)
    budget.reserve(reserved)
    with patch("time.perf_counter", side_effect=[ends_at - 0.01, ends_at]):
        assert [budget.interrupted(), budget.interrupted()] == [False, True]
