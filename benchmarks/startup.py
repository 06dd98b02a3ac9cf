"""Time `depotwise solve --example ardakan` as a new process: once with nothing compiled, then warm.

python -m benchmarks.startup [--runs 5]
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time

COMMAND = [sys.executable, "-m", "depotwise", "solve", "--example", "ardakan"]
COMPILE_TARGET_SECONDS = 45
WARM_TARGET_SECONDS = 4


def seconds_for_run(numba_cache: str) -> float:
    started = time.perf_counter()
    run = subprocess.run(COMMAND, env=os.environ | {"NUMBA_CACHE_DIR": numba_cache}, capture_output=True)
    if run.returncode:
        raise SystemExit(run.stderr.decode())
    return time.perf_counter() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5, help="how many warm runs")
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as empty_cache:
        first = seconds_for_run(empty_cache)
        print(f"First run, with the compile: {first:.1f} s (target {COMPILE_TARGET_SECONDS} s)", flush=True)
        warm = [seconds_for_run(empty_cache) for _ in range(runs)]
    print(
        f"Later runs: median {statistics.median(warm):.2f} s, slowest {max(warm):.2f} s of {runs} "
        f"(target {WARM_TARGET_SECONDS} s)"
    )


if __name__ == "__main__":
    main()
