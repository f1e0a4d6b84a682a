"""Times the Python call beside the command line, on the same model and seed.

Usage: python python/benchmarks/overhead.py target/release/tway

Both must be release builds. The call is timed in this process, as a user's program would make it;
the command is timed as a whole process.
"""

import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import tway


def timed(work: Callable[[], int]) -> tuple[float, int]:
    start = time.perf_counter()
    tests = work()
    return time.perf_counter() - start, tests


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the Python call beside the command line.")
    parser.add_argument("command", help="the native tway binary")
    parser.add_argument("--parameters", type=int, default=20)
    parser.add_argument("--values", type=int, default=4)
    parser.add_argument("--strength", type=int, default=3)
    parser.add_argument("--runs", type=int, default=9)
    args = parser.parse_args()
    model = {f"P{index}": range(args.values) for index in range(args.parameters)}

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.pict")
        path.write_text("".join(f"{n}: {', '.join(map(str, v))}\n" for n, v in model.items()))
        line = [args.command, "generate", str(path), "--strength", str(args.strength)]

        def command() -> int:
            return subprocess.run(line, check=True, capture_output=True).stdout.count(b"\n") - 1

        def call() -> int:
            return len(tway.generate(model, strength=args.strength))

        # Taking turns spreads any drift in the machine's speed over both.
        runs = [(timed(command), timed(call)) for _ in range(args.runs)]

    medians = [statistics.median(run[side][0] for run in runs) for side in (0, 1)]
    print("| | tests | median seconds | ratio |\n|---|--:|--:|--:|")
    for name, (_, tests), median in zip(["command", "Python"], runs[0], medians, strict=True):
        print(f"| {name} | {tests} | {median:.3f} | {median / medians[0]:.3f} |")


if __name__ == "__main__":
    main()
