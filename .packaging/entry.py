"""Both programs of the stand-alone folder start here, and tell each other apart by name."""

import sys
from pathlib import Path

if Path(sys.executable).stem == "shapley-rank":
    from shapley_gui.cli import main
else:
    from shapley_gui.__main__ import main

sys.exit(main())
