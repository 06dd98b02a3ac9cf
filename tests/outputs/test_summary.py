from dataclasses import replace

from benchmarks.random_problems import random_problem
from depotwise.outputs.bundle import Results
from depotwise.outputs.summary import summary_text
from depotwise.studies.today import Today
from tests.builders import ardakan
from tests.outputs.samples import renamed, results, swept_plan


def test_it_gives_the_total_the_saving_its_split_and_the_distances():
    text = summary_text(results())
    assert text.startswith(
        "Total cost 90,720.2 with 1 DC (DC1) and 2 routes.\nThe proposal saves 11,980.8 (11.7%)"
    )
    for part in ("moving DCs and changing vehicles: 12,666.1", "haversine", "too full for NISSAN"):
        assert part in text


def test_a_dearer_proposal_is_not_called_a_saving():
    made = results()
    assert "costs 11,980.8 (13.2%) more than today" in summary_text(
        Results(made.today.plan, Today(made.plan, ""))
    )


def test_proven_is_said_only_of_a_proven_plan():
    bounded = replace(results().plan, bound=80_000.0)
    assert "less than 80,000.0" in summary_text(Results(bounded))
    assert "Proven" not in summary_text(Results(bounded))
    assert "Proven" in summary_text(Results(replace(bounded, proven=True)))


def test_names_are_literal_and_cannot_steer_the_terminal():
    text = summary_text(
        Results(swept_plan(renamed(ardakan(), ["[red]x[/]", "a\x1b[2Jb", "two\nlines"], "id")))
    )
    assert "[red]x[/]" in text and "a\\x1b[2Jb" in text and "two\\nlines" in text and "\x1b" not in text


def test_a_large_plan_still_fits_a_few_screens():
    plan = swept_plan(random_problem(600, 3), stops_per_route=4)
    text = summary_text(Results(plan))
    assert text.count("\n") < 70 and f"and {len(plan.routes) - 20} more" in text
