"""A visitor's own record stays in memory, and goes when their visit does.

Streamlit has no public way to keep an upload off the disk, or to clear a session. `requirements.txt` therefore bounds
its version, and `tests/browser/test_privacy.py` fails if what is used here moves.
"""

import asyncio
import gc
from typing import Any, NamedTuple

import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from wli.trials import cache

LOOKS = 8
"""A visit ends once it was away at so many looks in a row. Streamlit forgets it, without clearing it, after ten."""
_watchers: set[asyncio.Task] = set()


def keep_uploads_off_the_disk(most_bytes: int) -> None:
    """Keep uploads in memory. Otherwise the web server passes any upload above 1 MB through a temporary file."""
    MultiPartParser.spool_max_size = most_bytes


def drop_upload(file_id: str) -> None:
    """Drop Streamlit's own copy of an upload, which it would hold until the visit ends."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)  # type: ignore[attr-defined]


class _Visit(NamedTuple):
    session_id: str
    state: Any
    fragments: Any


async def _end_when_gone(visit: _Visit) -> None:
    """A session outlasts its connection for a while, so that a visitor can come back after a break."""
    server, away = runtime.get_instance(), 0
    while away < LOOKS:
        await asyncio.sleep(st.get_option("server.disconnectedSessionTTL") / 10)
        away = 0 if server.is_active_session(visit.session_id) else away + 1
    server.close_session(visit.session_id)
    # The server holds on to the last session that it served, so closing that does not free its data.
    visit.state.clear()
    visit.state._new_widget_state.widget_metadata.clear()  # The widgets' callbacks.
    visit.fragments.clear()
    gc.collect()


def _on_disconnect(visit: _Visit) -> None:
    """Streamlit calls this on its event loop, where no visitor can reconnect between a look and the clearing."""
    watcher = asyncio.get_running_loop().create_task(_end_when_gone(visit))
    _watchers.add(watcher)
    watcher.add_done_callback(_watchers.discard)


@st.cache_resource(scope="session", on_release=_on_disconnect, show_spinner=False)
def _watched(_context: Any) -> _Visit:
    return _Visit(_context.session_id, _context.session_state._state, _context.fragment_storage)


def mark_private() -> cache.Caches:
    """Note that this visit holds a record. Returns a cache that is the visit's own."""
    if context := get_script_run_ctx():
        _watched(context)
    return st.session_state.setdefault("caches", {})
