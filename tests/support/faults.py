"""Killing a run between two writes."""

import contextlib
import itertools
from unittest import mock

from tplgen.engine.fs.disk import Disk


class Killed(BaseException):
    pass


@contextlib.contextmanager
def killed_after(writes):
    """The run may write or remove this many files, the cache's included."""
    count = itertools.count()

    def guarded(method):
        def call(*arguments, **options):
            if next(count) >= writes:
                raise Killed
            return method(*arguments, **options)

        return call

    with mock.patch.multiple(Disk, write=guarded(Disk.write), remove=guarded(Disk.remove)):
        yield
