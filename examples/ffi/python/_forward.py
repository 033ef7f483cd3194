"""Hands pip on to lib/python. A build backend must lie inside the folder that pip is given."""
import runpy
from pathlib import Path

globals().update(runpy.run_path(str(Path(__file__).parents[3] / "lib/python/taho_build.py")))
