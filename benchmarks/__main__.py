"""`make bench` runs every benchmark in turn; `make bench ARGS="solvers pages"` runs those named."""

import argparse
import subprocess
import sys

from benchmarks.report import machine

NAMES = (
    "solvers",
    "designs",
    "priors",
    "sweeps",
    "recover_speed",
    "recover_accuracy",
    "recover_measured",
    "recover_traps",
    "recover_arrays",
    "reader",
    "pages",
    "load",
)

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}")
names = parser.parse_args().names or NAMES
if unknown := set(names) - set(NAMES):
    parser.error(f"no benchmark is called {', '.join(unknown)}")
print(machine())
failures = 0
for name in names:
    print(f"\n## {name}", flush=True)
    failures += subprocess.run([sys.executable, "-m", f"benchmarks.{name}"]).returncode != 0
sys.exit(failures)
