"""Hands pip on to lib/python. A build backend must lie inside the folder that pip is given."""
import runpy
from pathlib import Path

BACKEND = runpy.run_path(str(Path(__file__).resolve().parents[3] / "lib/python/taho_build.py"))
globals().update({name: hook for name, hook in BACKEND.items() if "build_" in name})
