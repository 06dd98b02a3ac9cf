"""Pieces that every view uses. Streamlit reads Markdown in labels and messages; these keep text literal."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from html import escape

import pandas as pd
import streamlit as st

from depotwise.model.plan import Plan
from depotwise.model.units import Units
from depotwise.outputs import wording
from depotwise.outputs.rows import cost_texts

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def literal(text: object) -> str:
    """Text for a label that Streamlit reads as Markdown, such as a button's, so that it shows as it is."""
    # Streamlit swaps arrows, emoji codes and addresses after unescaping, so a word joiner splits those.
    split = re.sub(r"(?<=[:@])(?=\S)|(?<=[-<>~])(?=[-=>])|(?<=www)(?=\.)", "\u2060", str(text))
    return _PUNCTUATION.sub(r"\\\g<0>", split).replace("\n", "  \n")


def _message(kind: str, role: str, text: object) -> None:
    st.html(f'<div class="dw-message dw-{kind}" role="{role}">{escape(str(text))}</div>')


error = partial(_message, "error", "alert")
warning = partial(_message, "warning", "status")
info = partial(_message, "info", "status")
success = partial(_message, "success", "status")


def paragraph(text: object) -> None:
    st.html(f'<p class="dw-text">{escape(str(text))}</p>')


def caption(text: object) -> None:
    st.html(f'<p class="dw-caption">{escape(str(text))}</p>')


def heading(text: object, detail: object = "") -> None:
    """A section's title, with a quieter line below it."""
    text_below = escape(str(detail))
    below = f'<p class="dw-caption" title="{text_below}">{text_below}</p>' if detail else ""
    st.html(f'<div class="dw-heading"><h3>{escape(str(text))}</h3>{below}</div>')


def bullets(lines: Sequence[object]) -> None:
    st.html('<ul class="dw-list">' + "".join(f"<li>{escape(str(line))}</li>" for line in lines) + "</ul>")


def figures(cards: Sequence[tuple[str, str, str]], *, good: str = "", bad: str = "") -> None:
    """A row of headline figures, each (label, value, detail). `good` and `bad` name one to colour."""

    def card(label: str, value: str, detail: str) -> str:
        tone = " dw-good" if label == good else " dw-bad" if label == bad else ""
        size = "dw-long" if len(value) > 11 else ""
        figure = value.removesuffix(wording.each_period(units()))
        period = escape(value[len(figure) :])
        period = period and f'<span style="font-weight: 400; line-height: 1">{period}</span>'
        label, value, detail = escape(label), escape(value), escape(detail)
        return (
            f'<div class="dw-figure{tone}" role="group" aria-label="{label}"><span>{label}</span>'
            f'<strong class="{size}" title="{value}">{escape(figure)}{period}</strong>'
            f'<small title="{detail}">{detail}</small></div>'
        )

    st.html('<div class="dw-figures">' + "".join(card(*each) for each in cards) + "</div>")


def table(frame: pd.DataFrame, *, total_row: bool = False) -> None:
    """A short table of ready-made text, with its figures aligned. Long ones belong in `st.dataframe`."""
    aligned = [' class="dw-number"' if _holds_figures(frame[name]) else "" for name in frame.columns]

    def row(tag: str, cells: Sequence[object]) -> str:
        pairs = zip(aligned, cells, strict=True)
        return "<tr>" + "".join(f"<{tag}{side}>{escape(str(cell))}</{tag}>" for side, cell in pairs) + "</tr>"

    body = "".join(row("td", cells) for cells in frame.itertuples(index=False))
    kind = "dw-table dw-totalled" if total_row else "dw-table"
    st.html(f'<table class="{kind}"><thead>{row("th", list(frame))}</thead><tbody>{body}</tbody></table>')


def cost_table(plan: Plan, today: Plan | None) -> None:
    table(pd.DataFrame(cost_texts(plan, today)).map(with_sign), total_row=True)


def _holds_figures(column: pd.Series) -> bool:
    currency, load = re.escape(units().currency), re.escape(units().load)
    figure = re.compile(rf"[-+−–<>]? ?(?:{currency} ?)?[\d.,]*(?:%| {load})?")
    return all(figure.fullmatch(str(cell)) for cell in column)


def use_units(chosen: Units) -> None:
    """The sidebar, which runs before every view, says what this tab's figures are counted in."""
    st.session_state["units"] = chosen


def units() -> Units:
    return st.session_state.get("units", Units())


def money(amount: float, *, signed: bool = False, beside: Iterable[float] = ()) -> str:
    return with_sign(wording.money(amount, units(), beside), signed)


def money_like(compared: Iterable[float]) -> Callable[[float], str]:
    """For all the costs of one table."""
    text = wording.money_like(compared, units())
    return lambda amount: with_sign(text(amount))


def titled(label: str, unit: str) -> str:
    """A widget's label."""
    return f"{label} ({literal(unit)})" if unit else label


def percent(share: float, *, signed: bool = False) -> str:
    return with_sign(wording.percent(share), signed)


def with_sign(text: str, plus: bool = False) -> str:
    """A true minus, and if asked for a plus before any figure but zero."""
    if text.startswith("-"):
        return "−" + text[1:]
    return "+" + text if plus and re.search("[1-9]", text) else text


def section(view: str, names: Sequence[str]) -> str:
    """The chosen one of a view's sections."""
    # Streamlit forgets a widget while another view is shown, so the choice is kept beside it.
    last = st.session_state.get(f"{view}_section", names[0])
    st.session_state.setdefault(f"{view}_pills", last)
    chosen = st.pills("Section", names, key=f"{view}_pills", required=True, label_visibility="collapsed")
    st.session_state[f"{view}_section"] = chosen or last
    return str(chosen or last)
