import dataclasses
import multiprocessing
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import tway

# Neither these values nor this constraint would pickle.
MODEL = tway.Model(
    {"f": [lambda: 1, lambda: 2], **{f"p{i}": range(3 + i % 2) for i in range(8)}},
    constraints=[lambda p0, p1: p0 != p1, "p2 + p3 > 0"],
)
QUICK = {"effort": "fast", "seed": range(4)}


@pytest.fixture(scope="module", params=["threads", "fork", "spawn", "dask"])
def executor(request):
    # A forked worker inherits whatever state a search has left in this process.
    tway.generate(MODEL, effort="fast")
    if request.param == "threads":
        with ThreadPoolExecutor(2) as pool:
            yield pool
    elif request.param == "dask":
        distributed = pytest.importorskip("distributed")
        cluster = distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        )
        with cluster, distributed.Client(cluster) as client:
            yield client.get_executor()
    elif request.param in multiprocessing.get_all_start_methods():
        with ProcessPoolExecutor(2, multiprocessing.get_context(request.param)) as pool:
            yield pool
    else:
        pytest.skip(f"this system cannot {request.param}")


def test_the_first_of_the_smallest_suites_is_kept(executor):
    alone = [tway.generate(MODEL, effort="fast", seed=seed) for seed in QUICK["seed"]]
    suite = tway.generate(MODEL, executor=executor, **QUICK)
    assert suite == min(alone, key=len) == alone[suite.seed]
    assert tway.verify(MODEL, suite)


def test_workers_need_no_access_to_the_models_files(executor, tmp_path):
    (tmp_path / "m.model").write_text("2\n2\n2 2\n")
    (tmp_path / "m.constraints").write_text("1\n2\n- 0 - 2\n")
    model = tway.Model(tmp_path / "m.model")
    for file in tmp_path.iterdir():
        file.unlink()
    assert len(tway.generate(model, executor=executor)) == 3


def test_a_workers_error_arrives_whole(executor):
    with pytest.raises(tway.ContradictionError) as caught:
        tway.generate({"a": [0, 1]}, constraints=["a = 0", "a = 1"], executor=executor)
    assert caught.value.rules == ("a = 0", "a = 1")


class Unreliable(Executor):
    """Loses the worker of seed 0, and drops tests from the suite of seed 1."""

    def submit(self, function, /, *args):
        future, found = Future(), function(*args)
        if found.seed == 0:
            future.set_exception(ConnectionError("lost"))
        else:
            rows = found.rows[:3] if found.seed == 1 else found.rows
            future.set_result(dataclasses.replace(found, rows=rows))
        return future


def test_a_lost_worker_and_a_wrong_suite_cost_only_their_seeds():
    with pytest.warns(RuntimeWarning, match="seed [01] is left out"):
        suite = tway.generate(MODEL, executor=Unreliable(), **QUICK)
    assert tway.verify(MODEL, suite)
    with pytest.raises(tway.Error, match="failed verification"):
        tway.generate(MODEL, executor=Unreliable(), effort="fast", seed=1)


def test_equal_calls_share_no_task():
    """Dask names a task after its arguments, so a call would inherit what another cancelled."""
    tokenize = pytest.importorskip("dask.base").tokenize
    names = []

    class Naming(ThreadPoolExecutor):
        def submit(self, function, /, *args):
            names.append(tokenize(function, *args))
            return super().submit(function, *args)

    with Naming(1) as pool:
        for _ in range(2):
            tway.generate(MODEL, executor=pool, **QUICK)
    assert len(set(names)) == 8
