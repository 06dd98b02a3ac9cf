from collections.abc import Iterator

from depotwise.model.plan import Plan, Violation


def violations(plan: Plan) -> Iterator[Violation]:
    used, least, most = len(plan.depots), plan.settings.min_depots, plan.settings.max_depots
    if used < least:
        yield Violation("min_depots", f"DCs in use: {used}. The least allowed is {least}.")
    if most is not None and used > most:
        yield Violation("max_depots", f"DCs in use: {used}. The most allowed is {most}.")
