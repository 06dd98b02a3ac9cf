"""Time the reading of a large matrix, long and square, and the refusal of a table with too many rows.

python -m benchmarks.reading [--points 5000] [--rows 1000000] [--solve]

Each is a new process, from the files to a loaded case, with its imports. The files are invented and seeded.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

MATRIX_TARGET = "30 s, 1,500 MB"
REFUSAL_TARGET = "3 s"
SITES = 10
LOAD = "import depotwise; depotwise.load('r.csv', 'd.csv', 'v.csv', matrix='{}')"
SOLVE = (
    "-m depotwise solve r.csv --depots d.csv --vehicles v.csv --threads 1 --effort quick --matrix long.csv"
)


def write_case(folder: Path, points: int) -> None:
    places = np.random.default_rng(0).uniform((48, 8), (50, 11), (points, 2)).round(5)
    ids = [f"DC{node}" if node < SITES else f"S{node}" for node in range(points)]
    lines = [f"{name},{lat},{lon}" for name, (lat, lon) in zip(ids, places, strict=True)]
    (folder / "d.csv").write_text(
        "id,lat,lon,fixed_cost\n" + "".join(f"{each},500\n" for each in lines[:SITES])
    )
    (folder / "r.csv").write_text("id,lat,lon,demand\n" + "".join(f"{each},10\n" for each in lines[SITES:]))
    (folder / "v.csv").write_text("id,capacity\nvan,200\n")
    # Looking the texts up is much quicker than formatting 25 million numbers.
    texts = np.array([f"{hundredths / 100:.2f}" for hundredths in range(60_000)], object)
    heads = np.array([f",{name}," for name in ids], object)
    with (folder / "long.csv").open("w") as long, (folder / "square.csv").open("w") as square:
        long.write("from,to,km\n")
        square.write(",".join(["", *ids]) + "\n")
        for name, place in zip(ids, places, strict=True):
            detours = np.where(places[:, 0] > place[0], 1.35, 1.3)  # The way back differs, as on roads.
            km = texts[(100 * detours * np.hypot(*((places - place) * (111, 73)).T)).astype(int)]
            long.write(name + f"\n{name}".join(heads + km) + "\n")
            square.write(",".join([name, *km]) + "\n")


def write_too_many(folder: Path, rows: int) -> None:
    with (folder / "many.csv").open("w") as file:
        file.write("id,lat,lon,demand\n")
        file.writelines(f"S{row},{48 + row / rows:.6f},{9 + row % 997 / 997:.6f},10\n" for row in range(rows))


def report(what: str, folder: Path, arguments: list[str], target: str, refusal: str = "") -> None:
    started = time.perf_counter()
    with (folder / "said.txt").open("w") as said:
        child = subprocess.Popen([sys.executable, *arguments], cwd=folder, stdout=said, stderr=said)
        _, status, usage = os.wait4(child.pid, 0)
    seconds, text = time.perf_counter() - started, (folder / "said.txt").read_text()
    if bool(status) != bool(refusal) or refusal not in text:
        raise SystemExit(f"{what} did not end as it should:\n{text}")
    peak_mb = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    cpu = usage.ru_utime + usage.ru_stime
    print(f"{what}: {seconds:.1f} s, {cpu:.1f} s of CPU, {peak_mb:,.0f} MB (target {target})", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--points", type=int, default=5000, help="retailers and sites in the matrix")
    parser.add_argument("--rows", type=int, default=1_000_000, help="rows of the table that is refused")
    parser.add_argument("--solve", action="store_true", help="also a quick solve on the long matrix")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_case(folder, asked.points)
        for file in ("long.csv", "square.csv"):
            what = f"{file}, {asked.points:,} points, {(folder / file).stat().st_size / 2**20:,.0f} MB"
            report(what, folder, ["-c", LOAD.format(file)], MATRIX_TARGET)
        write_too_many(folder, asked.rows)
        read = ["-m", "depotwise", "read", "many.csv"]
        report(f"Refusing {asked.rows:,} retailers", folder, read, REFUSAL_TARGET, "takes at most")
        if asked.solve:
            report("A quick solve on long.csv", folder, SOLVE.split(), "1,500 MB")


if __name__ == "__main__":
    main()
