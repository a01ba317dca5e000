"""Each model's default run, beside a build of an earlier release and on two threads."""

from pathlib import Path
from statistics import median

from commands import run_skybid

MODELS = ("double_auction", "stackelberg", "procurement", "bargaining", "mission_planning")


def compare(program: Path, release: Path | None, repetitions: int) -> None:
    print("default run       processor s  release s  speed-up  two threads")
    for model in MODELS:
        ours, theirs, scalings = [], [], []
        for _ in range(repetitions):
            if release is not None:
                theirs.append(run_skybid(release, model, "--threads", "1").processor_s)
            alone = run_skybid(program, model, "--threads", "1")
            ours.append(alone.processor_s)
            scalings.append(alone.wall_s / run_skybid(program, model, "--threads", "2").wall_s)
        against = f"{min(theirs):9.2f}  {min(theirs) / min(ours):8.2f}" if theirs else f"{'-':>9}  {'-':>8}"
        print(f"{model:16}  {min(ours):11.2f}  {against}  {median(scalings):11.2f}", flush=True)
