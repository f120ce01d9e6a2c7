"""A TXA's [EMBED] section: a tree of embed points and their instances, with pieces of code as its leaves."""

from tplgen.limits import NESTING
from tplgen.readers.clarion.lines import Lines
from tplgen.readers.document import Node, too_deep

PIECES = ("SOURCE", "TEMPLATE", "PROCEDURE", "GROUP")


def read_embeds(lines: Lines) -> list[Node]:
    embeds: list[Node] = []
    while not lines.accept("END"):
        point = _after(lines, "EMBED").removeprefix("%")
        embeds += _read_point(lines, point, [])
    return embeds


def _after(lines: Lines, keyword: str) -> str:
    words = lines.peek().split(None, 1)
    if len(words) < 2 or words[0].upper() != keyword:
        raise lines.unexpected([keyword, "[END]"])
    lines.index += 1
    return words[1]


def _read_point(lines: Lines, point: str, instances: list[str]) -> list[Node]:
    if len(instances) > NESTING:
        raise too_deep(lines.location)
    embeds = []
    while lines.header() in ("INSTANCES", "DEFINITION"):
        if lines.accept("DEFINITION"):
            while not lines.accept("END"):
                embeds.append(_read_piece(lines, point, instances))
            continue
        lines.expect("INSTANCES")
        while not lines.accept("END"):
            written = _after(lines, "WHEN")
            lines.index -= 1  # an error in the string belongs to its line
            instance = lines.text(written)
            lines.index += 1
            embeds += _read_point(lines, point, [*instances, instance])
    return embeds


def _read_piece(lines: Lines, point: str, instances: list[str]) -> Node:
    kind = lines.header()
    if kind not in PIECES:
        raise lines.unexpected([*(f"[{piece}]" for piece in PIECES), "[END]"])
    embed = Node(lines.location, at=point)
    embed.put("instances", instances)
    lines.index += 1
    if kind == "PROCEDURE":
        embed["call"] = lines.take()
    if kind in ("PROCEDURE", "GROUP"):
        _read_properties(lines, embed)
        return embed
    if "".join(lines.lines[lines.index : lines.index + 1]).strip().upper() == "PROPERTY:BEGIN":
        lines.index += 1
        _read_properties(lines, embed)
        if lines.take().upper() != "PROPERTY:END":
            raise lines.error("expected PROPERTY:END")
    embed.put("template_source", kind == "TEMPLATE")
    embed.put("source", "".join(f"{line}\n" for line in lines.verbatim(until=(*PIECES, "END"))))
    return embed


def _read_properties(lines: Lines, embed: Node) -> None:
    for keyword, rest in lines.keywords():
        if keyword == "PROPERTY:END":
            return
        if keyword in ("PRIORITY", "INSTANCE"):
            embed[keyword.lower()] = lines.integer(rest)
        elif keyword == "LABEL":
            embed["label"] = True
        else:
            lines.pass_over(keyword, ("PRIORITY", "INSTANCE", "LABEL", "PROPERTY:END"))
