"""Writing a command's results."""

import uuid
from pathlib import Path

from wli.base.errors import InputError


def require_replaceable(path: Path) -> None:
    """A sweep's results may have taken hours, and are only ever added to."""
    if not path.is_file():
        return
    from wli.experiments import store  # It loads all that a study needs, which `wli recover` does not.

    if store.holds_a_sweep(path):
        raise InputError(f"{path} holds the results of a sweep, which are never overwritten. Choose another name.")


def write_whole(files: dict[Path, bytes]) -> None:
    """Write beside each target and rename, so that a failure leaves no half of a file."""
    drafts = {path: path.resolve().with_name(f".wli-{uuid.uuid4().hex}.part") for path in files}
    try:
        for path, draft in drafts.items():
            draft.write_bytes(files[path])
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
