import sys
from pathlib import Path

import pytest

from depotwise.solvers.records import sparse_record
from depotwise.solvers.search.kernel.records import Model


def resident_mb():
    return int(Path("/proc/self/status").read_text().split("VmRSS:")[1].split()[0]) / 1024


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_large_record_starts_as_zeros_and_takes_memory_only_where_it_is_written():
    before, tables = resident_mb(), [sparse_record(Model) for _ in range(100)]
    for number, table in enumerate(tables):
        table[0]["size"] = table[0]["neighbours"][0, 0] = table[0]["positions"][0, 0] = number
    assert resident_mb() - before < 50 < sum(table.nbytes for table in tables) / 1e7
    assert [(table[0]["size"], table[0]["site_count"]) for table in tables] == [(n, 0) for n in range(100)]
