"""Lines a second of the xBase preprocessor.

    python benchmarks/xbase.py                                      made-up rules and sources
    python benchmarks/xbase.py -u inc/std.ch                        made-up sources, dense with its commands
    python benchmarks/xbase.py -u inc/std.ch -I inc 'src/**/*.prg'  your own

Each round is a new process that reads the files, parses the headers and preprocesses every source.
Python's start and the imports are not timed. Only the sources' own lines are counted, not the headers'.
"""

import argparse
import contextlib
import multiprocessing
import statistics
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from tplgen.engine.one_off import load_one_off
from tplgen.job import Job

RULES = """\
#define LIMIT_{n} {n}
#xtranslate Clamp{n}( <value> ) => Min( <value>, LIMIT_{n} )
#command POST{n:04} <amount> TO <(account)> [MEMO <memo>] [WHEN <due>] [<draft: DRAFT>] => ;
   Book( {n}, <(account)>, <amount>, <memo>, <{{due}}>, <.draft.> )
#command SHOW{n:04} <first> [, <other>] => Print( <"first">, <first> ) [; Print( <"other">, <other> )]
"""

ROUTINE = """\
// Settles account {n}
FUNCTION Settle{n}( aItems, nRate )
   LOCAL nTotal := 0, i

   FOR i := 1 TO Len( aItems )
      IF aItems[ i ]:amount > LIMIT_{n} .AND. ! Empty( aItems[ i ]:code )  /* large */
         nTotal += Clamp{n}( aItems[ i ]:amount * nRate )
      ENDIF
   NEXT
   POST{n:04} nTotal TO ledger.dbf DRAFT ;
      WHEN Date() > dClosing MEMO "period " + Str( {n} )
   SHOW{n:04} nTotal, nRate
   RETURN nTotal

"""

# Over half of its statements are commands of a compiler's std.ch.
SCREEN = """\
// Edits part {n}
PROCEDURE Edit{n}( cKey )
   LOCAL nQty := 0, cName := Space( 30 )
   SET DELETED ON
   USE stock{n} INDEX stock NEW SHARED
   SEEK cKey
   IF Found()
      @ 2, 5 SAY "Name {n}" GET cName PICTURE "@!"
      @ 3, 5 SAY "Quantity" GET nQty PICTURE "999" VALID nQty > {n}
      READ
      REPLACE name WITH cName, qty WITH nQty + {n}
   ELSE
      ? "Not found", cKey, {n}
   ENDIF
   DO WHILE ! Eof()
      @ Row() + 1, {n} SAY qty
      SKIP
   ENDDO
   CLOSE DATABASES
   RETURN

"""


class Round(NamedTuple):
    lines: int
    failures: int
    cpu_seconds: float
    wall_seconds: float


def run_round(job: Job) -> Round:
    cpu, wall = time.process_time(), time.perf_counter()
    loaded = load_one_off(job)
    lines = failures = 0
    for module in loaded.modules:
        host = loaded.run(module)
        if host.errors:
            failures += 1
        else:
            lines += host.read(module).text.count("\n")
    return Round(lines, failures, time.process_time() - cpu, time.perf_counter() - wall)


def measure(label: str, job: Job, count: int) -> None:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        rounds = pool.map(run_round, [job] * count, chunksize=1)
    lines, failures = rounds[0].lines, rounds[0].failures
    cpu = statistics.median(each.cpu_seconds for each in rounds)
    wall = statistics.median(each.wall_seconds for each in rounds)
    print(f"{label}: {lines:,} lines, {lines / cpu:,.0f} a second of CPU, {lines / wall:,.0f} by the clock")
    if failures:
        print(f"  sources with errors, whose time counts and whose lines do not: {failures}")


def made_up_job(groups: int) -> Job:
    """Writes a header with four rules for each group, and 100 sources that use the first ten groups."""
    Path("rules.ch").write_text("".join(RULES.format(n=n) for n in range(groups)))
    source = '#include "rules.ch"\n' + "".join(ROUTINE.format(n=n % 10) for n in range(50))
    for number in range(100):
        Path(f"source{number}.prg").write_text(source)
    return Job("benchmark", language="xbase", models=("*.prg",))


def write_screens(folder: Path) -> str:
    """Writes 40 sources in which no routine is like another, and gives their pattern."""
    for number in range(40):
        routines = (SCREEN.format(n=50 * number + n) for n in range(50))
        (folder / f"screens{number}.prg").write_text("".join(routines))
    return str(folder / "*.prg")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("sources", nargs="*", metavar="FILE")
    parser.add_argument("-u", dest="rule_files", action="append", default=[], metavar="RULES")
    parser.add_argument("-I", dest="include_dirs", action="append", default=[], metavar="DIR")
    parser.add_argument("--rounds", type=int, default=5, help="the median is shown (default: 5)")
    options = parser.parse_args()
    if options.sources or options.rule_files:
        with tempfile.TemporaryDirectory() as folder:
            job = Job(
                "benchmark",
                language="xbase",
                templates=tuple(options.rule_files),
                models=tuple(options.sources or [write_screens(Path(folder))]),
                include_dirs=tuple(options.include_dirs),
            )
            measure(" ".join(options.rule_files) or "no rule file", job, options.rounds)
        return
    for groups in (10, 100, 1000):
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            measure(f"{4 * groups:,} rules", made_up_job(groups), options.rounds)


if __name__ == "__main__":
    main()
