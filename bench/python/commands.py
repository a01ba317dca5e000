"""Times whole skybid commands."""

import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    processor_s: float
    wall_s: float
    summary_csv: str


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_skybid(program: Path, *arguments: str) -> Run:
    """`skybid run` on the CPU, from starting up to the written report."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "run")
        command = [str(program), "run", *arguments, "--backend", "cpu", "--out", str(out)]
        processor_s, wall_s = children_seconds(), time.perf_counter()
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stderr}")
        return Run(children_seconds() - processor_s, time.perf_counter() - wall_s, (out / "summary.csv").read_text())
