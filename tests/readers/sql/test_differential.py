"""Random DDL leaves the same tables in a real database and in the model. `differential` has the parts."""

import pytest

from tests.readers.sql.differential.compare import differences, failures, sequence
from tests.readers.sql.differential.databases import DATABASES

SEQUENCES = {"postgres": 60, "mariadb": 50, "sqlite": 100}


@pytest.fixture(scope="module", params=DATABASES)
def database(request):
    with DATABASES[request.param].start() as running:
        yield running, SEQUENCES[request.param]


def test_the_catalog_equals_the_databases(database):
    running, count = database
    failure = next(failures(running, range(count)), None)
    assert failure is None, failure


def test_the_comparison_notices_a_statement_that_only_the_database_ran(database):
    running, _ = database
    statements = sequence(running, 0)
    assert len(statements) > 10
    assert running.accepts("CREATE TABLE unread (a int)")
    (difference,) = differences(running, statements)
    assert difference.startswith("only in the database")
