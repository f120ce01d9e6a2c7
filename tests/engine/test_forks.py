"""Work that is shared with forked processes."""

import os
import time

import pytest

from tplgen.engine.cores import CAN_FORK
from tplgen.engine.forks import map_in_forks

pytestmark = [
    pytest.mark.skipif(not CAN_FORK, reason="tplgen forks only on Linux"),
    pytest.mark.filterwarnings("ignore:.*multi-threaded.*fork:DeprecationWarning"),
]


def after_a_child_has_worked(flag, in_child):
    """Return work that waits, in this process, until a child has taken an item."""
    parent = os.getpid()

    def work(item):
        if os.getpid() != parent:
            flag.write_text(str(os.getpid()))
            return in_child(item)
        while not (flag.exists() and flag.read_text()):
            time.sleep(0.001)
        return item

    return work


@pytest.mark.parametrize(("items", "batch_size"), [(10, 3), (5000, 1)])
def test_results_come_in_order_from_all_processes(tmp_path, items, batch_size):
    work = after_a_child_has_worked(tmp_path / "flag", lambda item: -item)
    results = list(map_in_forks(work, range(1, items), 3, batch_size))
    assert list(map(abs, results)) == list(range(1, items))
    assert min(results) < 0


def test_a_result_may_be_larger_than_a_pipe(tmp_path):
    work = after_a_child_has_worked(tmp_path / "flag", lambda item: "x" * 3_000_000)
    assert "x" * 3_000_000 in list(map_in_forks(work, range(4), 2, 1))


def test_the_batch_of_a_child_that_dies_is_done_again(tmp_path):
    work = after_a_child_has_worked(tmp_path / "flag", lambda item: os._exit(1))
    assert list(map_in_forks(work, range(20), 2, 2)) == list(range(20))


def test_no_child_outlives_results_that_are_given_up(tmp_path):
    work = after_a_child_has_worked(tmp_path / "flag", lambda item: time.sleep(600) if item else item)
    results = map_in_forks(work, range(20), 2, 1)
    assert next(results) == 0
    results.close()
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "flag").read_text()), 0)
