"""JUnit XML, which most CI services display."""

from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree import ElementTree


@dataclass(frozen=True)
class Case:
    group: str
    name: str
    seconds: float
    failure: str | None
    output: str


def _legal(text: str) -> str:
    """XML cannot hold most control characters, even escaped."""
    return "".join(c if c.isprintable() or c == "\n" else c.encode("unicode_escape").decode() for c in text)


def junit_xml(suite: str, cases: Sequence[Case]) -> bytes:
    totals = {
        "tests": str(len(cases)),
        "failures": str(sum(case.failure is not None for case in cases)),
        "errors": "0",
        "time": f"{sum(case.seconds for case in cases):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    parent = ElementTree.SubElement(root, "testsuite", totals, name=_legal(suite), skipped="0")
    for case in cases:
        names = {"classname": _legal(case.group), "name": _legal(case.name), "time": f"{case.seconds:.3f}"}
        element = ElementTree.SubElement(parent, "testcase", names)
        if case.failure is None:
            ElementTree.SubElement(element, "system-out").text = _legal(case.output)
        else:
            ElementTree.SubElement(element, "failure", message=_legal(case.failure)).text = _legal(
                case.output
            )
    ElementTree.indent(root)
    xml: bytes = ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)
    return xml + b"\n"
