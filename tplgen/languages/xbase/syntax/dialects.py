"""What the job's `dialect` decides: the points where Xbase++ and Harbour read one text in two ways."""

from typing import NamedTuple


class Dialect(NamedTuple):
    """The defaults are the answers of a job without a dialect."""

    keeps_bytes: bool = False  # a file in another encoding than the output's is copied, not converted
    # Xbase++
    markers_end_at_parentheses: bool = False  # `F(<(x)>)` and `<name>[(<args>)]` leave them to the rule
    words_as_listed: bool = False  # `<x: ON>` captures `ON` for `on`
    escapes_match_as_text: bool = False  # `\[` opens no string in the source, and `\+\+` is `++`
    # Harbour
    strings_as_keywords: bool = False  # in a search rule: any letter case, and abbreviations
    stringifies_respelled: bool = False  # `a.and.'b'` becomes the text `a.AND."b"`


DIALECTS: dict[str | None, Dialect] = {
    None: Dialect(),
    "xbase++": Dialect(
        keeps_bytes=True, markers_end_at_parentheses=True, words_as_listed=True, escapes_match_as_text=True
    ),
    "harbour": Dialect(keeps_bytes=True, strings_as_keywords=True, stringifies_respelled=True),
}
