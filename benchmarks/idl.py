"""How the IDL kits scale: `python -m benchmarks.idl [PARAMETERS]`.

Each shape of IDL file is generated at a tenth of the size and at the full size, which is 30,000 by default.
The figures are the CPU seconds of `tplgen idl`, and their ratio: 10 or less is linear.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

KITS = ("c", "cobol", "python")


def definition(kind: str, name: str, parameters: str) -> str:
    return f"{kind} '{name}' Is Define Data Parameter\n{parameters}End-Define\n"


def one_program(count: int) -> str:
    return definition("Program", "LOAD", "".join(f"1 Crate-{n} (A8)\n" for n in range(count)))


def repeated_members(count: int) -> str:
    groups = (f"1 Pallet-{n}\n 2 Weight (P5.2)\n 2 Labels (A8/V)\n" for n in range(count // 3))
    return definition("Program", "LOAD", "".join(groups))


def long_names(count: int) -> str:
    names = (f"1 Gross-Weight-At-The-Loading-Bay{n} (I4)\n" for n in range(count))
    return definition("Program", "LOAD", "".join(names))


def many_definitions(count: int) -> str:
    return "".join(
        definition("Program", f"P{n}", f"1 Load ('S{n}') In\n1 Status (I4) Out\n")
        + definition("Struct", f"S{n}", "1 Weight (P5.2)\n1 Due (D)\n")
        for n in range(count // 4)
    )


SHAPES: list[Callable[[int], str]] = [one_program, repeated_members, long_names, many_definitions]


def cpu_seconds(kit: str, definitions: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "depot.idl").write_text(f"Library 'DEPOT' Is\n{definitions}")
        command = [sys.executable, "-m", "tplgen", "idl", "-t", f"kit:idl-{kit}", "depot.idl"]
        before = os.times()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 30_000
    print(f"| shape | kit | {count // 10:,} parameters | {count:,} | ratio |\n|---|---|--:|--:|--:|")
    for shape in SHAPES:
        for kit in KITS:
            small, large = (cpu_seconds(kit, shape(size)) for size in (count // 10, count))
            label = shape.__name__.replace("_", " ")
            print(f"| {label} | {kit} | {small:.1f} s | {large:.1f} s | {large / small:.1f} |", flush=True)


if __name__ == "__main__":
    main()
