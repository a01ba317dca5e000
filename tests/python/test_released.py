"""The fixtures are a release's own output, so these tests detect change, not error."""

import json
import shutil
import subprocess
import sys

import pytest

from conftest import SOURCE

RELEASE = SOURCE / "tests/fixtures/release_0.2.0"


def run_script():
    script = SOURCE / "tests/released/script.py"
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == json.loads((RELEASE / "script.json").read_text())


def test_a_released_script_prints_what_it_did():
    run_script()


def test_a_versioned_schemes_folder_continues(tmp_path):
    if (RELEASE / "versioned/python.txt").read_text().strip() != sys.implementation.cache_tag:
        pytest.skip("a scheme's code is known by its bytecode, and another Python wrote this folder")
    shutil.copytree(RELEASE / "versioned", "versioned")
    run_script()
    before, after = (json.loads((folder / "versioned/run.json").read_text()) for folder in (RELEASE, tmp_path))
    assert after["identity"] == before["identity"]
    assert after["matched_trials"] == {"host": 0, "device": 0}
