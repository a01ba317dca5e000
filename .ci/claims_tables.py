"""Judges the papers' claims, and writes the tables of the models' pages from claims.csv, or checks them."""

import argparse
import csv
import subprocess
import sys
from collections import Counter
from pathlib import Path

MODELS = ("double_auction", "stackelberg", "procurement", "bargaining", "mission_planning")
SETTINGS = 32
OPEN, CLOSE = "<!-- claims -->\n", "<!-- end of claims -->"


def figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4f}" if 0 < abs(value) < 0.001 else f"{value:.3g}"


def verdict(row: dict[str, str]) -> str:
    return "not testable" if row["stated"].startswith("Not testable") else row["verdict"].replace("_", " ")


def estimate(row: dict[str, str]) -> str:
    is_property = row["stated"].startswith("no violation")
    scale, unit = (100, "%") if is_property or row["stated"].endswith("%") else (1, "")
    if not row["ci_low"]:
        return f"{figure(scale * float(row['measured']))}{unit} in every trial"
    mean, low, high = (figure(scale * float(row[column])) for column in ("measured", "ci_low", "ci_high"))
    return f"{mean}{unit}{' of markets' if is_property else ''} ({low} to {high})"


def line(row: dict[str, str]) -> str:
    ours = row["measured"] and estimate(row)
    share = row["share_holding"] and f"{float(row['share_holding']):.0%}"
    decider = row["decided_by"] and f"`{row['decided_by']}`"
    stated = row["stated"].removeprefix("Not testable: ")
    return f"| {row['claim']} | {row['source']} | {stated} | {ours} | {verdict(row)} | {share} | {decider} |\n"


def table(model: str, rows: list[dict[str, str]]) -> str:
    counts = ", ".join(f"{name} {count}" for name, count in Counter(map(verdict, rows)).most_common())
    return (
        f"\n`skybid claims {model} --robustness {SETTINGS}` gives this table. Its verdicts are: {counts}.\n\n"
        "| Claim | Source | The paper | Ours | Verdict | Holds in | Decided by |\n|---|---|---|---|---|---|---|\n"
        + "".join(map(line, rows))
        + "\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("folder", type=Path, help="for the results")
    parser.add_argument("--check", action="store_true", help="judges afresh, and fails if a page differs")
    options = parser.parse_args()
    stale = []
    for model in MODELS:
        out = options.folder / model
        command = [options.program, "claims", model, "--robustness", str(SETTINGS), "--out", str(out), "--quiet"]
        subprocess.run(command + (["--overwrite"] if options.check else []), check=True)
        with open(out / "claims.csv", encoding="utf-8", newline="") as file:
            rows = list(csv.DictReader(file))
        path = Path(__file__).parents[1] / "docs" / f"{model}.md"
        page = path.read_text(encoding="utf-8")
        current = page[: page.index(OPEN)] + OPEN + table(model, rows) + page[page.index(CLOSE) :]
        if not options.check:
            path.write_text(current, encoding="utf-8")
        elif current != page:
            stale.append(path.name)
    if stale:
        sys.exit(f"the claims in {', '.join(stale)} are out of date; run this without --check")


if __name__ == "__main__":
    main()
