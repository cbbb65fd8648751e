"""XML, such as the solutions that CPLEX writes."""

import re
from collections import defaultdict
from typing import Any
from xml.etree import ElementTree

from .. import limits
from .table import Table, at_line
from .trees import tree_table

_START = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE|[A-Za-z][\w:.-]*(?:\s[^<>]*)?>\s*<)")


def is_xml(text: str) -> bool:
    return bool(_START.match(text))


def xml_table(text: str) -> Table:
    """The attributes and the texts of the elements, labelled by their names."""
    if "<!DOCTYPE" in text:
        raise ValueError("XML with a DOCTYPE, such as a web page, is not read; save it as CSV")
    if text.count("<") > limits.MAX_NODES:
        raise ValueError(f"XML may have {limits.MAX_NODES:,} tags at most")
    try:
        root = ElementTree.fromstring(text.lstrip())
        return tree_table(_value(root), _name(root.tag), 1)
    except ElementTree.ParseError as error:
        raise at_line(error.position[0], f"broken XML: {str(error).partition(':')[0]}") from None
    except RecursionError:
        raise ValueError("the XML is nested too deeply") from None


def _value(element: ElementTree.Element) -> Any:
    text = (element.text or "").strip()
    children: dict[str, list[Any]] = defaultdict(list)
    for child in element:
        children[_name(child.tag)].append(_value(child))
    fields: dict[str, Any] = {_name(key): value for key, value in element.attrib.items()}
    fields |= {tag: values[0] if len(values) == 1 else values for tag, values in children.items()}
    if fields and text:
        fields["value" if "name" in fields else _name(element.tag)] = text
    return fields or text


def _name(tag: str) -> str:
    """A name without its namespace."""
    return tag.rpartition("}")[2]
