"""XML, such as the solutions that CPLEX writes."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from ...basics import brief
from ..blocks import NO_LINE, Block, Options, at_line
from ..names import Role, name_of
from .trees import Node, tree_blocks

_START = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE|[A-Za-z][\w:.-]*(?:\s[^<>]*)?>\s*<)")


def blocks(text: str, options: Options) -> Iterator[Block] | None:
    """The attributes and the texts of the elements are values, labelled by their names."""
    if not _START.match(text):
        return None
    if "<!DOCTYPE" in text:
        raise ValueError("XML with a DOCTYPE, such as a web page, is not read; save it as CSV")
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        line = error.position[0] + text.count("\n", 0, text.index("<"))
        raise at_line(line, f"broken XML: {str(error).partition(':')[0]}") from None
    return tree_blocks([Node({_name(root.tag): _value(root)}, NO_LINE)], options)


def _value(element: ElementTree.Element) -> Any:
    texts = [t.strip() for t in (element.text, *(c.tail for c in element)) if t and t.strip()]
    is_cut = len(texts) > 1 or (texts and any(child.text for child in element))
    if is_cut and name_of(_name(element.tag)).role is Role.SEQUENCE:
        raise ValueError(f"tags cut the text {brief(texts)} into pieces; remove them")
    fields: dict[str, list[Any]] = defaultdict(list)
    for key, value in element.attrib.items():
        fields[_name(key)].append(value)
    for child in element:
        fields[_name(child.tag)].append(_value(child))
    if not fields:
        return "".join(texts)
    if texts:
        fields[_name(element.tag)] += texts
    return {name: values[0] if len(values) == 1 else values for name, values in fields.items()}


def _name(tag: str) -> str:
    """A name without its namespace."""
    return tag.rpartition("}")[2]
