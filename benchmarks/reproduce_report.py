"""The reproduction's tables, findings and figures. All are made from the results, so they stay true."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from benchmarks.reproduce_published import ARDAKAN, SWEEPS
from depotwise.model.plan import COST_PARTS, Cost
from depotwise.studies.sweep import TENTHS

Runs = list[list[Cost]]  # [run][Cr*]
TITLES = {"published": "Published", "gcm": "The paper's method, here", "search": "The search"}
_COLUMNS = [
    "Planned routes",
    "Additional distances",
    "Routing costs",
    "Depot costs",
    "Vehicle costs",
    "Total",
]


def mean_cost(costs: Iterable[Cost]) -> Cost:
    means = np.mean([list(vars(cost).values()) for cost in costs], axis=0)
    return Cost(**dict(zip(COST_PARTS, means.tolist(), strict=True)))


def curves(retailers: int, runs: dict[str, Runs]) -> dict[str, list[Cost]]:
    means = {method: [mean_cost(cell) for cell in zip(*own, strict=True)] for method, own in runs.items()}
    return {"published": SWEEPS[retailers], **means}


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> str:
    rule = ["---" if column < text_columns else "--:" for column in range(len(header))]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))


def sweep_table(retailers: int, runs: dict[str, Runs]) -> str:
    """Each cell is published / the paper's method here / the search."""
    rows = [
        [f"{level:g}", *map(" / ".join, zip(*map(_cells, costs), strict=True))]
        for level, *costs in zip(TENTHS, *curves(retailers, runs).values(), strict=True)
    ]
    return markdown(["Cr\\*", *_COLUMNS], rows)


def ardakan_table(results: dict[str, tuple[str, Cost]]) -> str:
    published = {name: ("DC3", cost) for name, cost in ARDAKAN.items()}
    rows = [[name, depots, *_cells(cost, 1)] for name, (depots, cost) in (published | results).items()]
    return markdown(["Situation", "DC", *_COLUMNS], rows, text_columns=2)


def findings(results: dict[int, dict[str, Runs]]) -> str:
    columns = [_findings(retailers, runs) for retailers, runs in results.items()]
    rows = [[question, *(column[question] for column in columns)] for question in columns[0]]
    return markdown(["", *(f"{retailers} retailers" for retailers in results)], rows)


def dearer_cells(runs: dict[str, Runs]) -> int:
    """In how many single runs and cells, before any averaging, the search is the dearer one."""
    return int((_totals(runs["search"]) > _totals(runs["gcm"]) * (1 + 1e-9)).sum())


def _findings(retailers: int, runs: dict[str, Runs]) -> dict[str, str]:
    paper, search, published = _totals(runs["gcm"]), _totals(runs["search"]), _totals([SWEEPS[retailers]])[0]
    mean, savings = paper.mean(axis=0), 1 - search / paper
    minima = sorted(Counter(TENTHS[cell] for cell in paper.argmin(axis=1)).items())
    offsets = mean / published - 1
    return {
        "Cheapest Cr\\*, published": f"{TENTHS[published.argmin()]:g}",
        "Cheapest Cr\\*, the paper's method here": f"{TENTHS[mean.argmin()]:g}",
        "The same in single runs (Cr\\* × runs)": ", ".join(
            f"{level:g} × {count}" for level, count in minima
        ),
        "Its total at 0.6, above its cheapest": f"{mean[TENTHS.index(0.6)] / mean.min() - 1:.1%}",
        "Its totals against the published ones": f"{offsets.min():+.1%} to {offsets.max():+.1%}",
        "The search's saving on it, mean": f"{savings.mean():.1%}",
        "The search's saving on it, least and most": f"{savings.min():.1%} and {savings.max():.1%}",
        "Single cells where the search is dearer": f"{dearer_cells(runs)} of {paper.size}",
    }


def _totals(runs: Runs) -> np.ndarray:
    return np.array([[cost.total for cost in run] for run in runs])


def _cells(cost: Cost, digits: int = 0) -> list[str]:
    parts = (
        cost.planned,
        cost.failures,
        cost.planned + cost.failures,
        cost.depots,
        cost.vehicles,
        cost.total,
    )
    return [f"{part:,.{digits}f}" for part in parts]


def draw_figure(retailers: int, runs: dict[str, Runs], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.6), layout="constrained")
    panels = figure.subplots(1, 3, sharey=True)
    parts = {
        "total": ("Total", "#1b2733"),
        "planned": ("Planned routes", "#14968a"),
        "failures": ("Additional distances", "#d55e00"),
    }
    for panel, (source, costs) in zip(panels, curves(retailers, runs).items(), strict=True):
        for part, (label, colour) in parts.items():
            panel.plot(TENTHS, [getattr(cost, part) for cost in costs], "o-", ms=4, color=colour, label=label)
        total, level = min(zip((cost.total for cost in costs), TENTHS, strict=True))
        panel.plot(level, total, "o", ms=12, mfc="none", color="#1b2733", label="Cheapest")
        panel.set(title=TITLES[source], xlabel="Cr*", xticks=TENTHS)
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(axis="y", alpha=0.25)
    panels[0].set_ylabel(f"Cost, {retailers} retailers")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=120)


def filled(page: str, sections: dict[str, str]) -> str:
    """The page with each section's text between its `<!-- name -->` and `<!-- /name -->`."""
    for name, text in sections.items():
        found = re.search(f"<!-- {name} -->(.*?)<!-- /{name} -->", page, re.DOTALL)
        if found is None:
            raise SystemExit(f"The page has no <!-- {name} --> ... <!-- /{name} --> to fill. Add the pair.")
        page = f"{page[: found.start(1)]}\n{text}\n{page[found.end(1) :]}"
    return page
