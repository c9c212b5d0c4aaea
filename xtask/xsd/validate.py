"""Load an XSD in libxml2, and validate files by it: validate.py XSD [XML...]."""

import sys

from lxml import etree


def main() -> int:
    xsd, *files = sys.argv[1:]
    schema = etree.XMLSchema(etree.parse(xsd))
    failures = 0
    for file in files:
        if not schema.validate(etree.parse(file, etree.XMLParser(huge_tree=True))):
            print(f"FAILED: {str(schema.error_log)[:500]}")
            failures += 1
    print(f"libxml2 loads {xsd}; {len(files) - failures} of {len(files)} files are valid")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
