"""Every benchmark, each in a process of its own: `python -m tests.benchmarks [FOLDER]`.

FOLDER holds networks for the engine to run, in place of those of the paper.
"""

import os
import platform
import subprocess
import sys

print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
for name, *arguments in (
    ("engine_speed", *sys.argv[1:]),
    ("planner_choice",),
    ("pairs_speed",),
    ("sampling_error",),
    ("questions_speed",),
    ("removal_speed",),
    ("reading_speed",),
    ("layout_quality",),
    ("records_speed",),
    ("window_speed",),
    ("startup_speed",),
):
    print(flush=True)
    subprocess.run([sys.executable, "-m", f"tests.benchmarks.{name}", *arguments], check=True)
