"""The colouring of a plan's scene by the cost to serve."""

from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from depotwise.model.plan import Plan
from depotwise.outputs import shops, wording

# As many as map.css defines.
_SHADES = 5


def cost_shades(plan: Plan) -> dict[str, Any]:
    """Each shade has about as many shops, so that one very dear shop does not wash out the rest."""
    costs = np.array(shops.shop_costs(plan, shops.shops(plan.problem)))
    units = plan.problem.units
    money = partial(wording.money, units=units)
    texts = list(map(money, costs.tolist()))
    # As they are shown, so that equal figures have equal shades.
    shown = np.array([float(text.removeprefix(units.currency).replace(",", "")) for text in texts])
    floors = np.unique(np.sort(shown)[np.arange(_SHADES) * len(shown) // _SHADES])
    shades = (
        np.linspace(0, _SHADES - 1, len(floors)).round().astype(int) if floors[1:].size else [_SHADES // 2]
    )
    legend = [("heading", f"{shops.TO_SERVE}:")]
    for shade, (floor, following) in zip(shades, pairwise([*floors, np.inf]), strict=True):
        ends = dict.fromkeys(map(money, (floor, shown[shown < following].max())))
        legend.append((f"shade-{shade}", "–".join(ends)))
    shade_of = np.asarray(shades)[np.searchsorted(floors, shown, "right") - 1]
    return {"cost": texts, "shade": shade_of.tolist(), "legend": legend}
