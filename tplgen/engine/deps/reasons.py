"""Why a module is stale, and what it read, in the user's words."""

from typing import NamedTuple

_REASONS = {
    "unknown": "no earlier render was on record",
    "new": "it was added",
    "fresh": "--fresh was given",
    "unfinished": "its templates or options changed",
    "changed": "{} changed",
    "deleted": "{} was deleted",
    "appeared": "{} appeared",
    "deleted output": "the output {} was deleted",
    "unreadable output": "the output {} cannot be read",
    "edited output": "the output {} was edited by hand",
    "other output": "the output {} holds another version that tplgen wrote",
    "line ends": "the output {} has other line ends than the job asks for",
    "broken": "its job cannot be opened: {}",
    "upstream": "job {}, whose outputs it reads, is stale",
}

_READS = {
    "file": "{}",
    "find": "the file found for {}",
    "list": "the list of files in {}",
    "glob": "the list of files that match {}",
    "option": "the job's `{}`",
    "clock": "SOURCE_DATE_EPOCH",
    "tplgen": "tplgen's own version",
}


class Reason(NamedTuple):
    kind: str
    subject: str = ""

    def __str__(self) -> str:
        return _REASONS[self.kind].format(self.subject)


def changed_read(key: str, before: str, now: str) -> Reason:
    kind, _, subject = key.partition(":")
    if kind in ("file", "find") and not (before and now):
        path = subject if kind == "file" else before or now
        return Reason("appeared" if now else "deleted", path)
    return Reason("changed", _words(key))


def describe_read(key: str, answer: str) -> str:
    kind, _, subject = key.partition(":")
    if kind in ("file", "find") and not answer:
        return "the absence of " + subject.partition("\n")[0]
    return answer if kind == "find" else _words(key)


def _words(key: str) -> str:
    kind, _, subject = key.partition(":")
    return _READS[kind].format(subject.partition("\n")[0])
