"""The `wli` command: the dashboard by default, and the `recover` and `sweep` subcommands."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module

from wli import __version__
from wli.base.errors import InputError
from wli.cli import dashboard

SUBCOMMANDS = {
    "recover": "fill the holes of a record in a file and list its lines",
    "sweep": "run a Monte Carlo sweep, such as the phase transition",
}


def _parser(words: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="wli",
        description="Recover mixtures of sinusoids from incomplete samples. With no command, start the dashboard.",
    )
    parser.add_argument("--version", action="version", version=f"wli {__version__}")
    dashboard.add_arguments(parser)
    parser.set_defaults(run=dashboard.run)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in SUBCOMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary.capitalize()}.")
        # Only the command asked for pays for its imports.
        if name in words:
            module = import_module(f"wli.cli.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else list(argv)
    arguments = _parser(words).parse_args(words)
    try:
        return arguments.run(arguments)
    except (InputError, OSError) as error:
        print("wli:", " ".join(str(error).split()), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("wli: interrupted", file=sys.stderr)
        return 130
