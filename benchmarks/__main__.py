"""`make bench` runs every benchmark in turn; `make bench ARGS="solvers pages"` runs those named."""

import argparse
import subprocess
import sys

from benchmarks.recover_records import DATA_OPTION
from benchmarks.report import machine

NAMES = (
    "solvers",
    "long_records",
    "solver_choice",
    "designs",
    "priors",
    "spectral",
    "default_call",
    "outliers",
    "advice",
    "angles",
    "sweeps",
    "recover_speed",
    "recover_accuracy",
    "recover_colour",
    "recover_measured",
    "recover_traps",
    "recover_arrays",
    "reader",
    "pages",
    "load",
)
WITH_DATA = (
    "solver_choice",
    "spectral",
    "default_call",
    "outliers",
    "recover_speed",
    "recover_measured",
    "recover_arrays",
)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__, parents=[DATA_OPTION])
parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}")
arguments = parser.parse_args()
names = arguments.names or NAMES
if unknown := set(names) - set(NAMES):
    parser.error(f"no benchmark is called {', '.join(unknown)}")
print(machine())
failures = 0
for name in names:
    print(f"\n## {name}", flush=True)
    options = ["--data", arguments.data] if arguments.data and name in WITH_DATA else []
    failures += subprocess.run([sys.executable, "-m", f"benchmarks.{name}", *options]).returncode != 0
sys.exit(failures)
