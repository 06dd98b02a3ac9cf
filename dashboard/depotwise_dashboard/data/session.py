"""This browser tab's draft, and the controls that every table shares."""

import secrets
from collections.abc import Callable

import streamlit as st

from depotwise.assets import asset_path
from depotwise.inputs.files.source import MAX_FILE_MB, Upload
from depotwise.inputs.load import EXAMPLES
from depotwise_dashboard.data.draft import Draft
from depotwise_dashboard.workspace import Workspace

# The planner's own work while an example shows: its name, its scenario and its keeper.
SET_ASIDE = "data_set_aside"


def draft_of(workspace: Workspace) -> Draft:
    """A case from elsewhere, such as a scenario, starts a new draft."""
    draft = workspace.draft
    if draft is None or not draft.follows(workspace.case):
        example = next((name for name, title in EXAMPLES.items() if title == workspace.title), None)
        draft = Draft(workspace, example)
    st.session_state["data_draft"] = draft
    return draft


def forget_data_set_aside() -> None:
    st.session_state.pop(SET_ASIDE, None)


def fresh_key(draft: Draft, name: str) -> str:
    """A key that changes with the data, so that a widget always shows the draft's own value."""
    # A page that has outlived its session still sends the values of its old widgets.
    session = st.session_state.setdefault("data_session", secrets.token_hex(4))
    return f"data_{name}_{draft.workspace.revision}_{draft.changes}_{session}"


def uploader(label: str, name: str, take: Callable[[Upload], None], most_mb: int = MAX_FILE_MB) -> None:
    """The draft keeps the file and the uploader is emptied, since a widget forgets when its view is left."""
    counter = f"data_uploads_{name}"
    key = f"upload_{name}_{st.session_state.setdefault(counter, 0)}"

    def hand_over() -> None:
        if (file := st.session_state.get(key)) is not None:
            st.session_state[counter] += 1
            take(Upload(file.name, file.getvalue()))

    st.file_uploader(label, key=key, on_change=hand_over, max_upload_size=most_mb)


def template_button(kind: str, key: str) -> None:
    st.download_button(
        "Template",
        asset_path("templates", f"{kind}.csv").read_bytes(),
        f"{kind}.csv",
        "text/csv",
        key=key,
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
