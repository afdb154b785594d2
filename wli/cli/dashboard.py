"""`wli [--port N] [--no-browser]`: start the dashboard from any folder."""

import argparse
import re
from pathlib import Path

from wli.base.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="port to listen on (default: 8501, or the next free one)")
    parser.add_argument(
        "--address",
        default="127.0.0.1",
        help="address to listen on (default: %(default)s, this computer only; 0.0.0.0 serves a network)",
    )
    parser.add_argument(
        "--base-path", metavar="PATH", help="path under which a proxy offers the pages, such as /wli (default: none)"
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def app_path() -> Path:
    """app.py as the wheel carries it, or in the checkout for an editable install."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "_app" / "app.py"
    return bundled if bundled.exists() else package.parent / "app.py"


def streamlit_arguments(arguments: argparse.Namespace) -> list[str]:
    # Flags outrank any config.toml in the user's folder, so the privacy settings always hold.
    options = {
        "server.address": arguments.address,
        "server.headless": str(arguments.no_browser).lower(),
        "server.showEmailPrompt": "false",
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": "false",
    }
    if arguments.address in ("0.0.0.0", "::"):
        # With no name to print, Streamlit would ask a web service for this computer's public address.
        options["browser.serverAddress"] = "localhost"
    if arguments.port is not None:
        if not 1 <= arguments.port <= 65535:
            raise InputError(f"The port must be between 1 and 65535, not {arguments.port}.")
        options["server.port"] = str(arguments.port)
    if arguments.base_path is not None:
        # Streamlit takes any text, even a whole address, and then serves nothing where it is expected.
        if not re.fullmatch(r"/?([\w~-][\w.~-]*(/|$))*", arguments.base_path, re.ASCII):
            raise InputError(f"The base path must be like /wli or /courses/dsp-1, not {arguments.base_path!r}.")
        options["server.baseUrlPath"] = arguments.base_path.strip("/")
    return ["run", str(app_path()), *(f"--{name}={value}" for name, value in options.items())]


def run(arguments: argparse.Namespace) -> int:
    from streamlit.web import cli

    cli.main(streamlit_arguments(arguments), prog_name="wli", standalone_mode=False)
    return 0
