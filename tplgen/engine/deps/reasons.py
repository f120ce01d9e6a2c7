"""Why a module is dirty, and what it read, in the words that `explain` and doit show."""

from typing import NamedTuple

_REASONS = {
    "unknown": "no earlier render was on record",
    "new": "it was added",
    "cache ignored": "--fresh was given",
    "shared changed": "its templates or options changed",
    "changed": "{} changed",
    "deleted": "{} was deleted",
    "appeared": "{} appeared",
    "deleted output": "the output {} was deleted",
    "unreadable output": "the output {} cannot be read",
    "edited output": "the output {} was edited by hand",
    "other output": "the output {} holds another version that tplgen wrote",
    "line ends": "the output {} has other line ends than the job asks for",
    "load error": "its job cannot be opened: {}",
    "upstream": "job {}, whose outputs it reads, is stale",
}

_READS = {
    "file": "{}",
    "code": "{}",
    "find": "the file found for {}",
    "list": "the list of files in {}",
    "glob": "the list of files that match {}",
    "formatter": "the list of the formatter's files",
    "option": "the job's `{}`",
    "clock": "SOURCE_DATE_EPOCH",
    "tplgen": "tplgen's own version",
}


class Reason(NamedTuple):
    kind: str
    subject: str = ""

    def __str__(self) -> str:
        return _REASONS[self.kind].format(self.subject)


def changed_read(dependency: str, before: str, now: str) -> Reason:
    kind, _, subject = dependency.partition(":")
    if kind in ("file", "code", "find") and not (before and now):
        path = subject if kind != "find" else before or now
        return Reason("appeared" if now else "deleted", path)
    return Reason("changed", _describe(dependency))


def describe_read(dependency: str, value: str) -> str:
    kind, _, subject = dependency.partition(":")
    if kind in ("file", "code", "find") and not value:
        return "the absence of " + subject.partition("\n")[0]
    return value if kind == "find" else _describe(dependency)


def _describe(dependency: str) -> str:
    kind, _, subject = dependency.partition(":")
    return _READS[kind].format(subject.partition("\n")[0])
