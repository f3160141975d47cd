"""The same seed gives the same bits on one core, on two, and on a cluster that loses a worker."""

import socket
import time

import pytest

import workbench as wb
from benchmarks.synthetic import MIX, Truth


@pytest.fixture(scope="module")
def study():
    truth = Truth("Argon")
    data = truth.noisy(0, {name: (count // 8, noise) for name, (count, noise) in MIX.items()})
    data["source"] = [f"lab {i % 3}" for i in range(len(data))]
    search = {"terms": [11, 12], "effort": 0.1}
    eos = {"form": "helmholtz", "search": search, "bootstrap": 4, "cross_validation": True}
    return {"fluid": truth.fluid(), "data": data, "fit": {"eos": eos}, "seed": 3}


def outcome(result):
    bootstrap = result.model.covariances["eos"]["bootstrap"].root.tolist()
    return result.model.eos.values, bootstrap, result.steps.loc["eos"].cross_validation


@pytest.fixture(scope="module")
def alone(study):
    return outcome(wb.fit(study, jobs=1))


def test_local_cores(study, alone):
    assert outcome(wb.fit(study, jobs=2)) == alone


def test_a_cluster_whose_worker_is_killed_midway(study, alone):
    import threading

    import psutil
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        pids = {nanny.worker_address: nanny.pid for nanny in cluster.workers.values()}
        killed = []

        def kill_a_busy_worker():
            deadline = time.monotonic() + 200
            while not killed and time.monotonic() < deadline:
                for address, worker in list(cluster.scheduler.workers.items()):
                    if worker.processing and cluster.scheduler.n_tasks > 4 and not killed:
                        psutil.Process(pids[address]).kill()
                        killed.append(address)
                time.sleep(0.005)

        threading.Thread(target=kill_a_busy_worker, daemon=True).start()
        result = wb.fit(study, scheduler=cluster.scheduler_address)
    assert killed
    assert outcome(result) == alone


def test_an_address_without_a_scheduler(study, monkeypatch):
    monkeypatch.setattr("workbench.fitting.parallel._CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(wb.InputError, match="no Dask scheduler answers"):
            wb.fit(study, scheduler=f"tcp://127.0.0.1:{ours.getsockname()[1]}")
