"""A long run: python -m tests.readers.sql.differential DATABASE SEQUENCES [FIRST_SEED]."""

import argparse
import sys

from tests.readers.sql.differential.compare import failures
from tests.readers.sql.differential.databases import DATABASES

parser = argparse.ArgumentParser()
parser.add_argument("database", choices=DATABASES)
parser.add_argument("sequences", type=int)
parser.add_argument("first_seed", type=int, nargs="?", default=0)
options = parser.parse_args()

count = 0
with DATABASES[options.database].start() as database:
    seeds = range(options.first_seed, options.first_seed + options.sequences)
    for start in range(0, len(seeds), 1000):
        for failure in failures(database, seeds[start : start + 1000]):
            count += 1
            print(failure, end="\n\n", flush=True)
        print(f"-- {min(start + 1000, len(seeds))} done", flush=True)
print(f"{options.database}: {count} of {options.sequences} sequences differ")
sys.exit(bool(count))
