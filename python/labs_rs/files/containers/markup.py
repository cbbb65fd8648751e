"""XML, such as the solutions that CPLEX writes."""

import re
from collections import defaultdict
from typing import Any
from xml.etree import ElementTree

from ...basics import brief
from .cells import is_value
from .table import NO_LINE, Hooks, Table, at_line
from .trees import tree_table

_START = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE|[A-Za-z][\w:.-]*(?:\s[^<>]*)?>\s*<)")


def is_xml(text: str) -> bool:
    return bool(_START.match(text))


def xml_table(text: str, hooks: Hooks) -> Table:
    """The attributes and the texts of the elements, labelled by their names."""
    if "<!DOCTYPE" in text:
        raise ValueError("XML with a DOCTYPE, such as a web page, is not read; save it as CSV")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        line = error.position[0] + text.count("\n", 0, text.index("<"))
        raise at_line(line, f"broken XML: {str(error).partition(':')[0]}") from None
    return tree_table(_value(root, hooks), _name(root.tag), NO_LINE)


def _value(element: ElementTree.Element, hooks: Hooks) -> Any:
    texts = [t.strip() for t in (element.text, *(c.tail for c in element)) if t and t.strip()]
    marked = [c.text.strip() for c in element if c.text and not hooks.is_label(_name(c.tag))]
    if texts and len(pieces := [t for t in texts + marked if t and is_value(t.split()[0])]) > 1:
        raise ValueError(f"tags cut the text {brief(pieces)} into pieces; remove them")
    fields: dict[str, list[Any]] = defaultdict(list)
    for key, value in element.attrib.items():
        fields[_name(key)].append(value)
    for child in element:
        fields[_name(child.tag)].append(_value(child, hooks))
    if not fields:
        return "".join(texts)
    if texts:
        fields["value" if "name" in fields else _name(element.tag)] += texts
    return {name: values[0] if len(values) == 1 else values for name, values in fields.items()}


def _name(tag: str) -> str:
    """A name without its namespace."""
    return tag.rpartition("}")[2]
