"""Ctrl-C, threads and forks."""

import signal
import subprocess
import sys
import threading
from concurrent.futures import ProcessPoolExecutor

import pytest

import skybid


def test_ctrl_c_in_a_scheme_ends_the_shrinking_of_all_counterexamples():
    def loses_money(market):
        if len(market.asks) < 20:  # Only shrunk markets are this small.
            raise KeyboardInterrupt
        return [(0, 0, k, 0.1, 0.9) for k in range(4) if market.tasks[0, k] and market.idle_apps[0, k]]

    for threads in (1, 4):
        with pytest.raises(KeyboardInterrupt):
            skybid.audit("double_auction", schemes=[loses_money, "sbda"], trials=4, threads=threads)


def test_ctrl_c_is_heard_while_claims_are_planned():
    """Unheard, this plan would outlast the test's time limit."""
    claims = [{"text": "x", "at_least": 0, "parameters": {"radius_m": 1 + i}} for i in range(1000)]
    scenario = {
        "model": "double_auction",
        "claim": claims,
        "sweep": {"uavs": range(1, 4000)},
        "uncertain": {"servers": [1, 2]},
    }
    threading.Timer(0.5, signal.pthread_kill, (threading.get_ident(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        skybid.claims(scenario, robustness=64)


@pytest.mark.parametrize(
    "work",
    [
        "skybid.run('double_auction', trials=1e9)",
        "skybid.run('double_auction', schemes=[skybid.Scheme('double_auction', lambda m: [], name='x')], trials=1e9)",
        "env = gymnasium.make_vec('skybid/Bargaining-v0', 256)\n while env.reset(): env.step(env.action_space.low)",
    ],
)
def test_the_interpreter_closes_around_a_daemon_thread(work):
    script = f"""
import threading, time, gymnasium, skybid.gym
def work():
 {work}
threading.Thread(target=work, daemon=True).start()
time.sleep(0.5)"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.filterwarnings("ignore:.*cannot be hashed", "ignore:.*fork")
def test_a_forked_worker_does_not_keep_the_folder_locked():
    with ProcessPoolExecutor(1) as pool:

        @skybid.scheme("double_auction", version=1)
        def mine(market):
            return pool.submit(list).result()

        skybid.run("double_auction", schemes=[mine], trials=10, out="r")
        assert skybid.run("double_auction", schemes=[mine], trials=20, out="r").summary.trials.max() == 20
