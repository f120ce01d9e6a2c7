from tests.kits.support import MODELS, generated, job
from tests.support.programs import program

USE = """\
import type { Class } from "./awkward/class";
import type { Product } from "./bakery/product";
import type { Member } from "./chosen/member";

export const product: Product = { id: 1, name: "Bun", price: "2.80", allergens: null, in_season: true };
export const member: Member = { id: 1, fullName: "Ada", email: null, tier: "staff", joinedOn: new Date() };
export const names = (row: Class): string[] => [row["first name"], row.first_name, row.mood ?? "*/"];
// @ts-expect-error: not one of the choices
export const tier: Member["tier"] = "gold";
// @ts-expect-error: readonly
member.id = 2;
"""


def test_tsc_accepts_the_output_and_enforces_its_types(folder):
    tsc = program("tsc")
    generated(
        folder,
        *(job(model, "typescript", model) for model in MODELS),
        job("chosen", "typescript", "library", Names="camel", Dates="Date", Frozen=True),
        job("single", "typescript", "awkward", Names="snake", Dates="Date", extra='output = "all.ts"'),
    ).write({"use.ts": USE})
    sources = [path for path in folder.tree() if path.endswith(".ts")]
    folder.run(tsc, "--strict", "--noEmit", *sources)
