"""The built-in functions that depend on nothing but their arguments.

Each takes values and returns one. An optional argument that the template leaves empty arrives as None.
This module holds the table of functions; the module behind each is imported on first use.

Read in this order:

text         substrings, searches and padding
choices      CHOOSE and the like
names        recased names and string literals, for targets other than Clarion
inflection   PLURAL and SINGULAR
prose        free text as comments and literals
patterns     MATCH and STRPOS
linkname     LINKNAME
unavailable  functions that need Clarion's IDE
"""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from typing import NamedTuple, cast

from tplgen.notation.values import Value

Cost = Callable[[Sequence[int]], int]
"""The steps of the budget that one call takes, by the lengths of its arguments."""


def _word_by_word(lengths: Sequence[int]) -> int:
    return sum(lengths) // 16


def _text_by_pattern(lengths: Sequence[int]) -> int:
    return (lengths[0] + 8) * (lengths[1] + 8) // 128


# The modules and functions that go through text in Python, some hundred times slower than the others do.
_COSTS: Mapping[str, Cost] = {
    "attributes": _word_by_word,
    "inflection": _word_by_word,
    "linkname": _word_by_word,
    "names": _word_by_word,
    "patterns": _text_by_pattern,
    "pictures": _word_by_word,
    "prose": _word_by_word,
    "text.quote": _word_by_word,
    "text.unquote": _word_by_word,
}

_NOTATION_MODULES = ("attributes", "dates", "numbers", "pictures", "sql_types")


class Function(NamedTuple):
    signature: str  # optional parameters in square brackets; `...` for any number more
    implementation: str  # module.function, in this package or in tplgen.notation
    meaning: str

    @property
    def name(self) -> str:
        return self.signature.partition("(")[0]

    @property
    def least(self) -> int:
        required = self.signature.partition("(")[2].partition("[")[0].rstrip(")")
        return required.count(",") + 1 if required else 0

    @property
    def most(self) -> int | None:
        return None if "..." in self.signature else self.signature.count(",") + 1

    @property
    def cost(self) -> Cost | None:
        return _COSTS.get(self.implementation) or _COSTS.get(self.implementation.partition(".")[0])

    @property
    def call(self) -> Callable[..., Value]:
        """The implementation. Its module is imported now, so a template pays only for what it uses."""
        module, _, function = self.implementation.partition(".")
        package = "tplgen.notation" if module in _NOTATION_MODULES else __name__
        return cast(Callable[..., Value], getattr(import_module(f"{package}.{module}"), function))


_TEXT = (
    Function("ALL(text[, length])", "text.repeat", "The text repeated to fill the length, 255 by default."),
    Function("CENTER(text[, length])", "text.center", "The text trimmed, then centred in the length."),
    Function("CHR(code)", "text.from_code", "The character with a code: Windows-1252 to 255, then Unicode."),
    Function("CLIP(text)", "text.clip", "The text without trailing blanks."),
    Function(
        "INSTRING(part, text[, step, start])",
        "text.find",
        "The step at which the part is found, or 0. Step 1 gives a position and -1 searches backward; "
        "the default is the part's length.",
    ),
    Function("LEFT(text[, length])", "text.left", "The text without leading blanks, padded or cut to fit."),
    Function("LEN(text)", "text.length", "The number of characters."),
    Function("LOWER(text)", "text.lower", "The text in small letters."),
    Function(
        "MATCH(text, pattern[, mode])",
        "patterns.match",
        "1 if the text fits. Modes: 0 equal, 1 wildcards (default), 2 regular expression, 3 sounds alike; "
        "add 10H to ignore case.",
    ),
    Function(
        "QUOTE(text[, all])",
        "text.quote",
        "The text made fit for a Clarion literal. Codes such as `<9>` stay, unless `all` is true.",
    ),
    Function("RIGHT(text[, length])", "text.right", "The text without trailing blanks, aligned right."),
    Function("SLICE(text, first, last)", "text.between", "The characters from one position to another."),
    Function(
        "STRPOS(text, pattern[, nocase])",
        "patterns.position",
        "Where a regular expression first matches, or 0.",
    ),
    Function(
        "SUB(text, start[, length])",
        "text.substring",
        "Part of the text. A negative start counts from the end; with no length, all the rest.",
    ),
    Function("TAILNAME(path)", "text.file_name", "A path without its drive and folders."),
    Function("UNQUOTE(text)", "text.unquote", "The text with each doubled `'`, `<` and `{` made single."),
    Function("UPPER(text)", "text.upper", "The text in capitals."),
    Function("VAL(text)", "text.first_code", "The code of the first character, or 0."),
)

_NAMES = (
    Function("CAMEL(name)", "names.camel", "The name as `orderLineId`."),
    Function(
        "IDENTIFIER(name)",
        "names.identifier",
        "The name made valid for Python and JavaScript: no Latin accents, and `_` for other signs "
        "and before a digit.",
    ),
    Function("JSONSTRING(text)", "names.json_string", "A literal in double quotes, escaped as in JSON."),
    Function("KEBAB(name)", "names.kebab", "The name as `order-line-id`."),
    Function("PASCAL(name)", "names.pascal", "The name as `OrderLineId`."),
    Function(
        "PLURAL(name[, count])",
        "inflection.plural",
        "The name with its last word in the English plural; in the singular if the count is 1.",
    ),
    Function("SINGULAR(name)", "inflection.singular", "The name with its last word in the English singular."),
    Function("SNAKE(name)", "names.snake", "The name as `order_line_id`."),
    Function(
        "SQLTYPE(type[, number])",
        "sql_types.sql_type",
        "One name for all spellings of an SQL type: `VARCHAR` for `character varying(40)[]`. "
        "With a number, that argument, or all of them for 0.",
    ),
    Function(
        "SUBSTITUTE(text, old, new[, ...])",
        "prose.substitute",
        "The text with each old replaced by its new, in one pass. Where two fit, the first pair wins.",
    ),
    Function(
        "WRAP(text, width[, prefix])",
        "prose.wrap",
        "The text broken at blanks into lines that start with the prefix and fit the width; one line for 0. "
        "Control characters become blanks.",
    ),
)

_CHOICES = (
    Function(
        "CHOOSE(index[, value, ...])",
        "choices.choose",
        "The value with that number, else the last: so the first of two if a condition holds. "
        "A condition alone gives 1 or 0.",
    ),
    Function(
        "INLIST(item, value[, ...])",
        "choices.position_in_list",
        "The number of the first value that equals the item as text, or 0.",
    ),
    Function("INRANGE(value, low, high)", "choices.in_range", "1 if low <= value <= high, else 0."),
)

_NUMBERS = (
    Function("ABS(number)", "numbers.absolute", "The number without its sign."),
    Function("ACOS(number)", "numbers.arc_cosine", "The arc cosine, in radians."),
    Function("ASIN(number)", "numbers.arc_sine", "The arc sine, in radians."),
    Function("ATAN(number)", "numbers.arc_tangent", "The arc tangent, in radians."),
    Function("BAND(bits, mask)", "numbers.bits_and", "The bits that are set in both."),
    Function("BOR(bits, mask)", "numbers.bits_or", "The bits that are set in either."),
    Function(
        "BSHIFT(bits, count)", "numbers.shift", "32 bits moved left, or right if the count is negative."
    ),
    Function("BXOR(bits, mask)", "numbers.bits_xor", "The bits that are set in just one."),
    Function("COS(radians)", "numbers.cosine", "The cosine."),
    Function("INT(number)", "numbers.whole_part", "The number cut toward zero."),
    Function("LOG10(number)", "numbers.common_logarithm", "The logarithm to base 10."),
    Function("LOGE(number)", "numbers.natural_logarithm", "The natural logarithm."),
    Function("NUMERIC(text)", "numbers.numeric", "1 if the text is a decimal number, else 0."),
    Function(
        "ROUND(number, order)",
        "numbers.round_to",
        "The number rounded to a power of ten, such as 100 or 0.01; halves go away from zero.",
    ),
    Function("SIN(radians)", "numbers.sine", "The sine."),
    Function("SQRT(number)", "numbers.square_root", "The square root."),
    Function("TAN(radians)", "numbers.tangent", "The tangent."),
)

_DATES_AND_PICTURES = (
    Function(
        "DATE(month, day, year)",
        "dates.standard_date",
        "Days since 28 December 1800. A month or day out of range carries over.",
    ),
    Function("DAY(date)", "dates.day_of", "The day of the month, or 0 for no date."),
    Function("DEFORMAT(text[, picture])", "pictures.deformat", "The number, date or time in formatted text."),
    Function("FORMAT(value, picture)", "pictures.format_value", "The value laid out by a picture."),
    Function("MONTH(date)", "dates.month_of", "The month, 1 to 12, or 0 for no date."),
    Function("YEAR(date)", "dates.year_of", "The year, or 0 for no date."),
)

_DECLARATIONS = (
    Function(
        "EXTRACT(statement, attribute[, number])",
        "attributes.extract",
        "An attribute with its parameters; with a number, that parameter, or all of them for 0.",
    ),
    Function(
        "LINKNAME(prototype[, class, interface, parent])",
        "linkname.link_name",
        "The name under which Clarion's linker knows a procedure or method.",
    ),
    Function(
        "REPLACE(statement, attribute, new[, number])",
        "attributes.replace",
        "The statement with what EXTRACT would give replaced. Empty text removes it.",
    ),
    Function(
        "SEPARATOR(statement, start)",
        "attributes.separator",
        "The position of the next comma outside quotes and brackets, or 0.",
    ),
    Function(
        "SPLIT(statement[, column, indent])",
        "attributes.split",
        "The statement on continued lines, broken near column 90 and indented by 2 unless told otherwise.",
    ),
    Function("UNSPLIT(statement)", "attributes.unsplit", "Continued lines joined into one."),
)

_UNAVAILABLE = (
    Function("ADDRESS([...])", "unavailable.address", "An error: templates have no memory addresses."),
    Function("FONTDIALOG([...])", "unavailable.font_dialog", "An error: there are no dialogs."),
    Function("MEMORY([...])", "unavailable.memory", "An error: output must not depend on the machine."),
    Function("PUTINI([...])", "unavailable.put_ini", "An error: templates write only their outputs."),
)

TOPICS: Mapping[str, tuple[Function, ...]] = {
    "Text": _TEXT,
    "Names, literals and comments for other languages": _NAMES,
    "Choices": _CHOICES,
    "Numbers": _NUMBERS,
    "Dates and pictures": _DATES_AND_PICTURES,
    "Clarion declarations": _DECLARATIONS,
    "Not available": _UNAVAILABLE,
}

FUNCTIONS: Mapping[str, Function] = {
    function.name: function for functions in TOPICS.values() for function in functions
}
