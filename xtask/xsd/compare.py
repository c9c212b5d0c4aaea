"""Compare our XSD of IFC4 with the official one as trees: compare.py OURS OFFICIAL."""

import sys
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

# What XML Schema assumes where nothing is said.
DEFAULTS = {"minOccurs": "1", "maxOccurs": "1", "use": "optional", "abstract": "false"}

ONE_OPENING = "it allows one element, where the inverse has no upper bound"

# The defects of the official XSD, by the member in which it differs from ours.
DEFECTS: dict[str, str] = {
    "IfcElement/HasProjections": ONE_OPENING,
    "IfcElement/HasOpenings": ONE_OPENING,
    "IfcOpeningElement/HasFillings": ONE_OPENING,
    "IfcIndexedPolygonalFaceWithVoids/InnerCoordIndices": "it is optional, where the attribute is required",
}


def facts(element: Element, path: str) -> list[tuple[str, str]]:
    """Each node below an element, in order: the names that lead to it, and what it says."""
    name = element.get("name")
    if name:
        path = f"{path}/{name}" if path else name
    kind = element.tag.split("}")[1]
    stated = sorted(item for item in element.attrib.items() if DEFAULTS.get(item[0]) != item[1])
    lines = [(path, f"{kind} {stated}")]
    children = list(element)
    # The order of alternatives and of items means nothing.
    if kind == "choice":
        children.sort(key=lambda child: child.get("ref", ""))
    for child in children:
        lines += facts(child, path)
    return [*lines, (path, "end")]


def by_place(file: str) -> dict[str, list[str]]:
    """What each declaration and each member says. A declaration also has its members' order."""
    places: dict[str, list[str]] = {}
    for declaration in ElementTree.parse(file).getroot():
        for path, fact in facts(declaration, ""):
            places.setdefault(path, []).append(fact)
            parent, _, member = path.rpartition("/")
            if parent and fact.startswith(("element", "attribute")) and f"'{member}'" in fact:
                places[parent].append(member)
    return places


def main() -> int:
    ours, official = by_place(sys.argv[1]), by_place(sys.argv[2])
    places = sorted(ours.keys() | official.keys())
    different = [place for place in places if ours.get(place) != official.get(place)]
    unexplained = sorted(set(different) ^ DEFECTS.keys())
    for place in unexplained:
        print(f"FAILED: {place}\n  ours:     {ours.get(place)}\n  official: {official.get(place)}")
    print(f"IFC4's XSD: {len(places)} declarations and members, of which {len(different)} differ")
    return 1 if unexplained else 0


if __name__ == "__main__":
    sys.exit(main())
