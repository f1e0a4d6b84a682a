"""One search for each seed, here or on an executor, and the choice of the best."""

import uuid
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias, get_args

from tway import _native
from tway._errors import Diagnostic, Error, input_error, require_whole, warn
from tway._recipe import Recipe
from tway._rows import Row
from tway._verify import Coverage

Algorithm: TypeAlias = Literal["auto", "atlbo", "tlbo"]
Effort: TypeAlias = Literal["fast", "normal", "high"]

_YEAR = 366 * 24 * 3600


@dataclass(frozen=True)
class Options:
    algorithm: Algorithm
    effort: Effort
    time: float | None
    threads: int
    max_tests: int | None
    existing: list[Row]

    def __post_init__(self) -> None:
        for name, choices in [("algorithm", get_args(Algorithm)), ("effort", get_args(Effort))]:
            if (value := getattr(self, name)) not in choices:
                raise input_error(f"{name} must be one of {choices}, not {value!r}")
        if not isinstance(self.time, int | float | None):
            raise TypeError(f"time must be a number of seconds, not {self.time!r}")
        if self.time is not None and not 0 <= self.time <= _YEAR:
            raise input_error(f"time must be between 0 seconds and a year, not {self.time}")
        require_whole("threads", self.threads, 0, 1024)
        if self.max_tests is not None:
            require_whole("max_tests", self.max_tests, 1, 2**31)


@dataclass(frozen=True)
class Found:
    seed: int
    rows: list[list[int]]
    lower_bound: int
    coverage: Coverage
    dead_values: list[tuple[int, int]]
    shortcuts: dict[str, str]

    @property
    def cost(self) -> tuple[int, int]:
        """Less is better. Combinations are missing only under ``max_tests``."""
        return self.coverage.missing, len(self.rows)

    @property
    def is_optimal(self) -> bool:
        return self.cost <= (0, self.lower_bound)


def search(model: _native.Model, options: Options, seed: int, cancel: _native.Cancel) -> Found:
    rows, lower_bound, counts, dead_values, shortcuts = model.generate(options, seed, cancel)
    return Found(seed, rows, lower_bound, Coverage(*counts), dead_values, dict(shortcuts))


def search_elsewhere(
    recipe: Recipe, options: Options, seed: int, cancel: _native.Cancel, _call: str
) -> Found:
    """What an executor's worker runs.

    Dask takes tasks with equal arguments for one task. ``_call`` differs for each call, so that
    none waits for the tasks that an earlier call has cancelled.
    """
    return search(recipe.build(), options, seed, cancel)


def best_here(model: _native.Model, options: Options, seeds: Sequence[int]) -> Found:
    return _best(search(model, options, seed, _native.Cancel()) for seed in seeds)


def best_on(
    executor: Executor,
    model: _native.Model,
    recipe: Recipe,
    options: Options,
    seeds: Sequence[int],
) -> Found:
    """Seeds are judged in order, so the result does not depend on which worker is quickest."""
    cancel, call = _native.Cancel(), uuid.uuid4().hex
    futures: dict[int, Future[Found]] = {}
    try:
        for seed in seeds:
            futures[seed] = executor.submit(search_elsewhere, recipe, options, seed, cancel, call)
        return _best(_surviving(futures, partial(_check, model, options)))
    finally:
        # Futures that have not started are dropped, and those on this process's threads stop.
        for future in futures.values():
            future.cancel()
        cancel.cancel()


def _best(results: Iterable[Found]) -> Found:
    best = None
    for found in results:
        if best is None or found.cost < best.cost:
            best = found
        if best.is_optimal:
            break
    assert best is not None, "there is a seed, and its failure raises"
    return best


def _surviving(
    futures: dict[int, Future[Found]], check: Callable[[Found], None]
) -> Iterable[Found]:
    """A lost worker or a wrong answer costs its own seed, not the whole of a long search."""
    failures = 0
    for seed, future in futures.items():
        try:
            found = future.result()
            check(found)
        except Exception as error:
            failures += 1
            # tway's own refusals, such as of a contradiction, would be the same for every seed.
            if failures == len(futures) or (isinstance(error, Error) and type(error) is not Error):
                raise
            warn(f"seed {seed} is left out: {error!r}", RuntimeWarning)
        else:
            yield found


def _check(model: _native.Model, options: Options, found: Found) -> None:
    """The worker has verified its suite, but it may run another version on another machine."""
    try:
        counts, invalid, _ = model.verify(found.rows, 0)
    except ValueError as error:
        raise Error(Diagnostic("error", "a worker's suite does not fit the model")) from error
    keeps_existing = len(found.rows) >= len(options.existing) and all(
        wanted in (None, value)
        for old, new in zip(options.existing, found.rows, strict=False)
        for wanted, value in zip(old, new, strict=True)
    )
    is_complete = found.coverage.missing == 0 or options.max_tests is not None
    if invalid or Coverage(*counts) != found.coverage or not (keeps_existing and is_complete):
        raise Error(Diagnostic("error", "a worker's suite failed verification"))
