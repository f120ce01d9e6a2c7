"""kit:typescript and kit:zod, judged by tsc and node. test_rows.py gives the schemas real rows."""

import re

from tests.kits.support import ALL_MODELS, MODELS, from_sql, generated, job, link_node_modules, tsc

USE = """\
import type { Class } from "./awkward/class.js";
import type { Product } from "./bakery/product.js";
import type { Member } from "./chosen/member.js";
import type { NumbersCreate, NumbersUpdate } from "./changes/numbers.js";

export const product: Product = { id: 1, name: "Bun", price: "2.80", allergens: null, in_season: true };
export const member: Member = { id: 1, fullName: "Ada", email: null, tier: "staff", joinedOn: new Date() };
export const names = (row: Class): string[] => [row["first name"], row.first_name, row.mood ?? "*/"];
// @ts-expect-error: not one of the choices
export const tier: Member["tier"] = "gold";
// @ts-expect-error: readonly
member.id = 2;
export const fresh: NumbersCreate = {};
// @ts-expect-error: computed
export const twice: NumbersCreate = { twice: 2 };
// @ts-expect-error: NOT NULL
export const whole: NumbersUpdate = { whole: null };
"""

OPTIONS = {
    "Names": "camel",
    "Dates": "Date",
    "Decimals": "number",
    "BigIntegers": "bigint",
    "Frozen": True,
    "CreateAndUpdate": True,
    "Singular": True,
    "SharedEnums": True,
    "Index": True,
    "NullableElements": True,
    "Types": {"jsonb": "{ [key: string]: number }", "lists.tags": "[string, string]", "date": "string"},
}
OF_ZOD = {"Binary": "base64", "NonFinite": True, "Limits": False, "Extra": "forbid"}
ONE_FILE = {"extra": 'output = "all.ts"', "Index": False}
PAIRS = {
    **{model: (model, {}, {}) for model in ALL_MODELS},
    **{name.lower(): ("postgres", {name: value}, {}) for name, value in OPTIONS.items()},
    **{name.lower(): ("postgres", {}, {name: value}) for name, value in OF_ZOD.items()},
    "strings": ("postgres", {"BigIntegers": "string", "Names": "snake"}, {}),
    "all": ("postgres", OPTIONS, OF_ZOD),
    "single": ("postgres", OPTIONS | ONE_FILE, OF_ZOD),
    "nested": ("postgres", OPTIONS | {"extra": 'each = "%File"\noutput = "a/b/%File.ts"'}, OF_ZOD),
    "odd": ("awkward", OPTIONS | {"Types": {}}, OF_ZOD),
}
SAME = "type Same<A, B> = (<T>() => T extends { [K in keyof A]: A[K] } ? 1 : 2) extends <T>() => T extends { [K in keyof B]: B[K] } ? 1 : 2 ? true : false;\n"  # noqa: E501


def sources(folder):
    return [path for path in folder.tree() if path.endswith(".ts")]


def test_tsc_accepts_the_output_and_enforces_its_types(folder):
    generated(
        folder,
        *(job(model, "typescript", model) for model in MODELS),
        job("chosen", "typescript", "library", Names="camel", Dates="Date", Frozen=True),
        job("changes", "typescript", "postgres", CreateAndUpdate=True),
        job("single", "typescript", "awkward", Names="snake", Dates="Date", extra='output = "all.ts"'),
    ).write({"use.ts": USE})
    tsc(folder, "--noEmit", *sources(folder))


def test_the_output_of_each_schema_has_the_type_of_its_interface(folder):
    link_node_modules(folder)
    jobs = [job(f"t_{name}", "typescript", model, **both) for name, (model, both, _) in PAIRS.items()]
    jobs += [job(f"z_{name}", "zod", model, **both, **own) for name, (model, both, own) in PAIRS.items()]
    paths = sources(generated(folder, *jobs))
    interfaces = [path for path in paths if path.startswith("t_")]
    assert [f"z{path[1:]}" for path in interfaces] == [path for path in paths if path.startswith("z_")]

    pairs = [
        [f'import("./{kit}{path[1:-3]}.js").{name}' for kit in "tz"]
        for path in interfaces
        for name in re.findall(
            r"^export (?:interface|type) (\w+) (?:=|\{\n(?!\}))", folder.read(path), re.MULTILINE
        )
    ]
    assert len(pairs) > 200
    checks = (f"export const same{n}: Same<{one}, {other}> = true;\n" for n, (one, other) in enumerate(pairs))
    folder.write({"same.ts": SAME + "".join(checks)})
    tsc(folder, "--noEmit", "--noUnusedLocals", *sources(folder))


SCHEMA = """\
CREATE TABLE hens (
    id bigint PRIMARY KEY, name varchar(2), state text CHECK (state IN ('calm')),
    egg bytea, laid date, price numeric
);
"""
GOOD = '{ id: 1, name: "🐔🐔", state: "calm", egg: "é", laid: "2030-01-02", price: "1E+3" }'


def test_a_schema_refuses_what_the_table_cannot_hold_or_a_number_would_round(folder):
    link_node_modules(folder)
    faults = 'id: 2 ** 53 + 2 | id: null | name: "abc" | state: "wild" | laid: "soon" | price: "x" | more: 1'
    rows = ", ".join(f"{{ ...good, {fault} }}" for fault in faults.split(" | "))
    script = f"""\
import {{ Hens }} from "./out/hens.js";
const good = {GOOD};
console.log([...Hens.parse(good).egg!], [{rows}].filter((row) => Hens.safeParse(row).success));
"""
    from_sql(folder, "zod", SCHEMA, Extra="forbid").write({"use.ts": script}).generate()
    tsc(folder, "--outDir", "build", "use.ts")
    assert folder.run("node", "build/use.js").stdout == "[ 195, 169 ] []\n"
