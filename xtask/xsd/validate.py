"""Load an XSD in libxml2, and validate files by it: validate.py XSD [XML...].

With a folder in place of those, each XSD in it is held against the XML of the same name.
"""

import sys
from pathlib import Path

from lxml import etree

SHOWN = 5


def faults(xsd: Path, files: list[Path]) -> list[str]:
    """One for each file that is not valid, or one if the XSD does not load."""
    try:
        schema = etree.XMLSchema(etree.parse(str(xsd)))
    except etree.XMLSchemaParseError as error:
        return [f"{xsd}: {error}"]
    parser = etree.XMLParser(huge_tree=True)
    return [
        str(schema.error_log)[:500] for file in files if not schema.validate(etree.parse(str(file), parser))
    ]


def main() -> int:
    first, *files = map(Path, sys.argv[1:])
    if first.is_dir():
        cases = {xsd: [xsd.with_suffix(".xml")] for xsd in first.glob("*.xsd")}
    else:
        cases = {first: files}
    found = [fault for xsd, models in cases.items() for fault in faults(xsd, models)]
    for fault in found[:SHOWN]:
        print(f"FAILED: {fault}")
    count = sum(map(len, cases.values()))
    print(f"libxml2, {first}: {len(found)} faults in {count} files")
    return 1 if found or not cases else 0


if __name__ == "__main__":
    sys.exit(main())
