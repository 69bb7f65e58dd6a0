"""How the tests find Lean and run it."""

import os
import shutil
import subprocess

import pytest
from conftest import ROOT

LEAN = shutil.which("lean") or shutil.which(ROOT / ".lean" / "bin" / "lean")
EVERYTHING = os.environ.get("BURNTCAKE_TEST_LEAN") == "all"

slow = pytest.mark.skipif(not EVERYTHING, reason="slow in Lean; run `make lean`")


def lean(text, folder, name="Claim"):
    assert LEAN, "Lean is not installed"
    path = folder / f"{name}.lean"
    path.write_text(text, encoding="utf-8")
    return subprocess.run([LEAN, path], capture_output=True, encoding="utf-8", timeout=900)
