"""A visitor's own record stays in memory, and goes when their visit does.

Three steps need Streamlit's or Starlette's internals. Each is skipped where they have changed, so the pages go on
working; `tests/browser/test_privacy.py` then fails.
"""

import gc
import threading
import time
from contextlib import suppress
from importlib import import_module
from typing import Any

import streamlit as st

from wli.scenario import memory

_CHANGED = (ImportError, AttributeError, TypeError)


def _context() -> Any:
    return import_module("streamlit.runtime.scriptrunner").get_script_run_ctx()


def keep_uploads_off_the_disk(most_bytes: int) -> None:
    """Keep uploads in memory. Otherwise the web server passes any upload above 1 MB through a temporary file."""
    with suppress(*_CHANGED):
        import_module("starlette.formparsers").MultiPartParser.spool_max_size = most_bytes


def drop_upload(file_id: str) -> None:
    """Drop Streamlit's own copy of an upload, which it would hold until the visit ends."""
    with suppress(*_CHANGED):
        context = _context()
        context.uploaded_file_mgr.remove_file(context.session_id, file_id)


def _clear_after_the_visit() -> None:
    """Clear a visit's data once it ends. Streamlit does so only when others come and go, which may be never."""

    def watch() -> None:
        with suppress(*_CHANGED):
            # A session outlasts its connection for a while, so that a visitor can come back after a break.
            while sessions.get_session_info(session.id) is not None:
                time.sleep(pause)
            session.shutdown()
            session.session_state.clear()
            session.session_state._new_widget_state.widget_metadata.clear()  # The widgets' callbacks.
            session._fragment_storage.clear()  # The fragments' arguments.
            gc.collect()

    with suppress(*_CHANGED, RuntimeError):
        sessions = import_module("streamlit.runtime").get_instance()._session_mgr
        session = sessions.get_session_info(_context().session_id).session
        pause = max(st.get_option("server.disconnectedSessionTTL") / 10, 0.5)
        threading.Thread(target=watch, daemon=True).start()


def mark_private() -> memory.Shelves:
    """Note that this visit holds a record. Returns a cache that is the visit's own."""
    if "shelves" not in st.session_state:
        st.session_state["shelves"] = {}
        _clear_after_the_visit()
    return st.session_state["shelves"]
