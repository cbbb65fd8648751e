"""Nested mappings and lists, whichever grammar they come from. Names count at any depth."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from ...sequences import decode_keys
from .. import limits
from ..blocks import Block, Note, Options, at_line, nearer
from ..cells import is_data, is_many
from ..columns import PICKS, Fields, figures_of, named_block, no_name_error
from ..names import MEASURES, PLAIN, Name, Role, is_column, name_of, numbered, spelling
from .solutions import Assignment, solution_block

_OUTCOME = re.compile(r"[01]+(?: [01]+)*|[-+]+|0x[0-9a-fA-F]+")


class Node(NamedTuple):
    value: Any
    line: int
    label: str = ""
    notes: Sequence[Note] = ()


def tree_blocks(documents: list[Node], options: Options) -> Iterator[Block]:
    for pick in PICKS if options.column is None else PICKS[:1]:
        if found := _Walk(pick, options).items(documents):
            return iter(found)
    value, line, *_ = documents[0]
    raise no_name_error(list(map(str, value)) if isinstance(value, dict) else [], line, options)


class _Walk(NamedTuple):
    pick: Callable[[Fields, Options], Block | None]
    options: Options

    def items(self, items: list[Node]) -> list[Block]:
        """The blocks of the items of a list. If some objects have any, all must."""
        found = list(map(self._blocks, items))
        for item, blocks in zip(items, found, strict=True) if any(found) else ():
            if not blocks and isinstance(item.value, dict):
                raise at_line(item.line, "one record lacks what the others have; delete it")
        return [block for blocks in found for block in blocks]

    def _blocks(self, node: Node) -> list[Block]:
        value, line, label, notes = _listed(node.value), node.line, node.label, list(node.notes)
        is_first, column = self.pick is named_block, self.options.column
        if isinstance(value, dict):
            is_chosen = is_first and (column is None or is_column(label, column))
            if is_chosen and _are_counts(value, label):
                return [_counts(node, self.options)]
            return self._mapping(value, line, notes)
        if not (is_data(value) or is_many(value)):
            return []
        if is_data(value):  # Only a whole document has no label. It must be plain, as lines must.
            block = self.pick(Fields([label or "bits"], [value], [line], notes), self.options)
        elif is_first and (variables := _variables(value, line)):
            block = solution_block(variables, notes, self.options)
        else:
            return self.items([node._replace(value=item) for item in value])
        return [block] if block else []

    def _mapping(self, mapping: dict[Any, Any], line: int, notes: list[Note]) -> list[Block]:
        # The figures of a result of `design` are those of its whole family, at its counted lags.
        if "peak_cross_correlation" in mapping:
            mapping = {key: mapping[key] for key in mapping if name_of(key).role not in MEASURES}
        labels, values = list(map(str, mapping)), list(map(_listed, mapping.values()))
        for label, value in zip(labels, values, strict=True):
            if isinstance(value, dict) and name_of(label).role is Role.GROUP:
                notes = nearer(notes, _notes(value, line))
        if block := self.pick(Fields(labels, values, [line], notes), self.options):
            return [block]
        notes = nearer(notes, _notes(mapping, line))
        inner = zip(values, labels, strict=True)
        nodes = [Node(value, line, label, notes) for value, label in inner if not is_data(value)]
        return [block for node in nodes for block in self._blocks(node)]


def _are_counts(mapping: dict[Any, Any], label: str) -> bool:
    """Whether the keys are outcomes. Short ones may also number the spins of one sample."""
    key, value = next(iter(mapping.items()), (None, []))
    if {list, dict} & {type(value), *map(type, mapping.values())}:
        return False
    if isinstance(key, str) and (len(key) > 2 or key == "00"):
        return bool(_OUTCOME.fullmatch(key))
    is_named = not label or name_of(label).role in (Role.COUNT, Role.SEQUENCE)
    is_outcome = isinstance(key, int | tuple) or bool(_OUTCOME.fullmatch(str(key)))
    return is_named and is_outcome and not ("2" in map(str, mapping) and value in (-1, 0, 1))


def _counts(node: Node, options: Options) -> Block:
    """A mapping from outcomes to their counts, or under such a name to their energies."""
    keys, name = list(node.value), name_of(node.label)
    figure = (name if name.role in MEASURES else Name(Role.COUNT), list(node.value.values()))
    block = Block(None, [node.line] * len(keys), PLAIN, [figure], list(node.notes))
    limits.check(lines=len(keys), spins=len(keys) * ((n := block.length(options.n)) or 0))
    try:
        is_ragged = isinstance(keys[0], str) and len(set(map(len, keys))) > 1
        if is_ragged and all(key[0] == "1" or key == "0" or len(key) == n for key in keys):
            if n is None:
                raise ValueError("the outcomes seem to have lost leading zeros; give n (--n)")
            keys = [key.zfill(n) for key in keys]
        block.cells = decode_keys(keys, n)
    except (TypeError, ValueError) as error:
        raise at_line(node.line, error) from None
    return block


def _listed(value: Any) -> Any:
    """A mapping from the numbers of runs to their sequences, as a list."""
    is_numbered = isinstance(value, dict) and value and all(map(numbered, map(str, value)))
    if is_numbered and all(is_data(item) and len(item) > 2 for item in value.values()):
        return list(value.values())
    return value


def _variables(items: Any, line: int) -> list[Assignment]:
    """The variables of Gurobi's JSON and of CPLEX's XML."""
    keys = {spelling(str(key)): key for key in items[0]} if isinstance(items[0], dict) else {}
    name, value = keys.get("varname", keys.get("name")), keys.get("x", keys.get("value"))
    pairs = [item for item in items if isinstance(item, dict)] if name and value else []
    return [(str(item.get(name)), str(item.get(value, 0)), line) for item in pairs]


def _notes(mapping: dict[Any, Any], line: int) -> list[Note]:
    figures = figures_of(Fields(list(map(str, mapping)), list(mapping.values()), [line], []))
    return [Note(name, value, line) for name, value in figures if not is_many(value)]
