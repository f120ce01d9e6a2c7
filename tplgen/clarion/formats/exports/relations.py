"""What the two dictionary formats have to agree on, so that both give the same model."""

from tplgen.clarion.formats.document import Node


def set_links(relation: Node, link: list[list[str]], back_link: list[list[str]]) -> None:
    relation.put("link", link)
    if sorted(back_link) != sorted([many, one] for one, many in link):
        relation["back_link"] = back_link


def in_table_order(relations: list[Node], tables: list[Node]) -> list[Node]:
    """Each format lists relations in an order of its own, which means nothing."""
    positions = {str(table.get("name")).upper(): position for position, table in enumerate(tables)}

    def ends(relation: Node) -> list[int]:
        return [positions.get(str(relation.get(end)).upper(), -1) for end in ("one", "many")]

    return sorted(relations, key=ends)
