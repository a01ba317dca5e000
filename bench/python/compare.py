"""Runs the benchmarks that need whole commands or Python's libraries. It fails if a peer's results differ from ours."""

import argparse
from pathlib import Path

import assignment
import auction
import default_runs

PARTS = ("default_runs", "auction", "assignment", "own_scheme", "environments")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the folder that holds skybid and skybid_assign")
    parser.add_argument("--release", type=Path, help="an earlier skybid program, to time the default runs against")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--repetitions", type=int, default=5)
    options = parser.parse_args()
    build = options.build.resolve()
    if "default_runs" in options.parts:
        default_runs.compare(build / "skybid", options.release, options.repetitions)
    if "auction" in options.parts:
        auction.compare(build / "skybid", options.repetitions)
    if "assignment" in options.parts:
        assignment.compare(build / "skybid_assign", options.repetitions)
    if "own_scheme" in options.parts:
        import own_scheme  # Only these parts need the package.

        own_scheme.compare(options.repetitions)
    if "environments" in options.parts:
        import environments

        environments.compare(options.repetitions)


if __name__ == "__main__":
    main()
