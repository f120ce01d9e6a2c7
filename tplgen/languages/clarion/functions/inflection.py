"""PLURAL and SINGULAR, for English names.

The rules are tplgen's own, and no library's, because a library's next release could rename a user's classes.
"""

import re

from tplgen.notation.values import Value, to_number, to_parsable

# The last word of `order_line`, `OrderLine`, `ORDER LINE` or `userIDs`.
_LAST_WORD = re.compile(r"(?:[A-Z]{2,}s|[A-Z]?[a-z]+|[A-Z]+)$")
_LONGEST_WORD = 64

_UNCHANGING = """
    advice aircraft analytics audio baggage cash cattle chassis corps data deer diabetes economics equipment
    evidence feedback firmware fish furniture hardware headquarters information kubernetes kudos livestock
    logistics luggage mathematics media metadata middleware money moose music news offspring personnel physics
    police research rice salmon series sheep software species staff traffic weather
    aws cms cors dns gis gps https ios os postgres redis saas sms tls
"""

# Singular and plural, as whole words.
_IRREGULAR = """
    alumnus/alumni appendix/appendices axis/axes basis/bases cactus/cacti child/children corpus/corpora
    crisis/crises criterion/criteria curriculum/curricula foot/feet fungus/fungi genus/genera goose/geese
    grandchild/grandchildren louse/lice man/men matrix/matrices mouse/mice nucleus/nuclei oasis/oases ox/oxen
    person/people phenomenon/phenomena quiz/quizzes radius/radii salesperson/salespeople stimulus/stimuli
    tooth/teeth vertex/vertices woman/women
    businessman/businessmen chairman/chairmen foreman/foremen salesman/salesmen
    bookshelf/bookshelves calf/calves elf/elves half/halves hoof/hooves knife/knives leaf/leaves life/lives
    loaf/loaves midwife/midwives scarf/scarves self/selves shelf/shelves thief/thieves wife/wives wolf/wolves
"""
# Plurals that are more often another word's, and second plurals.
_OTHER_SINGULARS = {"bases": "base", "leaves": "leave", "indices": "index", "schemata": "schema"}

# Words that the rules by ending would get wrong, by what their plural adds.
_TAKING_ES = """
    alias atlas bias canvas gas iris lens
    apparatus bonus bus campus census chorus circus consensus focus minus nexus octopus plus prospectus sinus
    status surplus syllabus thesaurus virus walrus
    cargo domino echo embargo hero potato tomato torpedo veto volcano
"""
_TAKING_S = """
    brownie calorie cookie die freebie genie goalie hoodie lie movie newbie pie prairie rookie selfie smoothie
    tie zombie
    ache avalanche cache cliche headache moustache niche quiche tranche
    epoch monarch stomach tech
    bureau cpu emu gpu guru haiku menu plateau sku tofu
"""


def _plurals() -> dict[str, str]:
    plurals = {word: word for word in _UNCHANGING.split()}
    plurals.update(pair.partition("/")[::2] for pair in _IRREGULAR.split())
    plurals.update((word, f"{word}es") for word in _TAKING_ES.split())
    plurals.update((word, f"{word}s") for word in _TAKING_S.split())
    return plurals


_PLURALS = _plurals()
_SINGULARS = {**{many: one for one, many in _PLURALS.items()}, **_OTHER_SINGULARS}

# For other words, the first ending that fits: a pattern, and what replaces it.
_TO_PLURAL = ((r"sis$", "ses"), (r"(s|x|z|ch|sh)$", r"\1es"), (r"([^aeiou]|qu)y$", r"\1ies"), (r"$", "s"))
_TO_SINGULAR = (
    (r"(ss|us|sis|^.s|^.)$", r"\1"),
    (r"(ly|gno|the|synop|empha)ses$", r"\1sis"),
    (r"(ss|x|zz|tz|ch|sh|status)es$", r"\1"),
    (r"ies$", "y"),
    (r"s$", ""),
)


def plural(name: Value, count: Value | None = None) -> str:
    """Return the name with its last word in the plural; or in the singular, if `count` is 1."""
    return _inflected(to_parsable(name), many=count is None or to_number(count) != 1)


def singular(name: Value) -> str:
    return _inflected(to_parsable(name), many=False)


def _inflected(name: str, many: bool) -> str:
    last = _LAST_WORD.search(name, max(len(name) - _LONGEST_WORD, 0))
    if last is None:
        return name
    stem, written = name[: last.start()], last[0]
    if written[:-1].isupper() and len(written) > 2 and written.endswith("s"):  # `IDs`
        return name if many else name[:-1]
    word = written.lower()
    changed = _plural_of(word) if many else _singular_of(word)
    kept = next((at for at, (a, b) in enumerate(zip(word, changed, strict=False)) if a != b), None)
    kept = min(len(word), len(changed)) if kept is None else kept
    ending = changed[kept:]
    return stem + written[:kept] + (ending.upper() if name.isupper() else ending)


def _singular_of(word: str) -> str:
    if word in _PLURALS:
        return word
    return _SINGULARS.get(word) or _by_ending(word, _TO_SINGULAR)


def _plural_of(word: str) -> str:
    if _singular_of(word) != word:
        return word
    return _PLURALS.get(word) or _by_ending(word, _TO_PLURAL)


def _by_ending(word: str, rules: tuple[tuple[str, str], ...]) -> str:
    for ending, replacement in rules:
        if found := re.search(ending, word):
            return word[: found.start()] + found.expand(replacement)
    return word
