"""Pieces that every view uses. Streamlit reads Markdown in labels and messages; these keep text literal."""

import re
from collections.abc import Sequence
from html import escape
from typing import Any

import folium
import pandas as pd
import streamlit as st
from streamlit_folium import st_folium

MAP_HEIGHT = 400

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")


def literal(text: object) -> str:
    """Text for a label that Streamlit reads as Markdown, such as a button's, so that it shows as it is."""
    # Streamlit swaps arrows, emoji codes and addresses after unescaping, so a word joiner splits those.
    split = re.sub(r"(?<=[:@])(?=\S)|(?<=[-<>~])(?=[-=>])|(?<=www)(?=\.)", "\u2060", str(text))
    return _PUNCTUATION.sub(r"\\\g<0>", split).replace("\n", "  \n")


def error(text: object) -> None:
    _message("error", "alert", text)


def warning(text: object) -> None:
    _message("warning", "status", text)


def info(text: object) -> None:
    _message("info", "status", text)


def success(text: object) -> None:
    _message("success", "status", text)


def _message(kind: str, role: str, text: object) -> None:
    st.html(f'<div class="dw-message dw-{kind}" role="{role}">{escape(str(text))}</div>')


def paragraph(text: object) -> None:
    st.html(f'<p class="dw-text">{escape(str(text))}</p>')


def caption(text: object) -> None:
    st.html(f'<p class="dw-caption">{escape(str(text))}</p>')


def heading(text: object, detail: object = "") -> None:
    """A section's title, with a quieter line below it."""
    below = f'<p class="dw-caption">{escape(str(detail))}</p>' if detail else ""
    st.html(f'<div class="dw-heading"><h3>{escape(str(text))}</h3>{below}</div>')


def bullets(lines: Sequence[object]) -> None:
    st.html('<ul class="dw-list">' + "".join(f"<li>{escape(str(line))}</li>" for line in lines) + "</ul>")


def figures(cards: Sequence[tuple[str, str, str]], *, good: str = "", bad: str = "") -> None:
    """A row of headline figures, each (label, value, detail). `good` and `bad` name one to colour."""

    def card(label: str, value: str, detail: str) -> str:
        tone = " dw-good" if label == good else " dw-bad" if label == bad else ""
        return (
            f'<div class="dw-figure{tone}" role="group" aria-label="{escape(label)}"><span>{escape(label)}</span>'
            f'<strong title="{escape(value)}">{escape(value)}</strong><small>{escape(detail)}</small></div>'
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


def _holds_figures(column: pd.Series) -> bool:
    return all(re.fullmatch(r"[-+−–<>]? ?[\d.,]*%?", str(cell)) for cell in column)


def money(amount: float, *, signed: bool = False) -> str:
    text = f"{amount:+z,.1f}" if signed else f"{amount:z,.1f}"
    return "0.0" if text == "+0.0" else text.replace("-", "−")


def percent(share: float, *, signed: bool = False) -> str:
    text = f"{share:+z.1%}" if signed else f"{share:z.1%}"
    return "0.0%" if text == "+0.0%" else text.replace("-", "−")


def tiles() -> str | None:
    """The background that this tab chose, for the `tiles` of every map."""
    return st.session_state.get("tiles")


def show_map(map: folium.Map, key: str, *, height: int = MAP_HEIGHT, returned: Sequence[str] = ()) -> Any:
    """Draw a map. Panning and zooming rerun nothing unless `returned` asks for them."""
    return st_folium(map, key=key, height=height, use_container_width=True, returned_objects=list(returned))
