"""Random sequences in random containers, notations and labels are read rightly or refused."""

import csv
import io
import json
import random
import textwrap
import warnings
from xml.etree import ElementTree

import numpy as np
import pytest
import scipy.io
from labs_rs import best_known, energy, merit_factor, orbit, peak_sidelobe, to_text
from labs_rs.files import Options, read_contents
from labs_rs.files.grammars import matlab

LABELS = {
    "sequence": ["sequence", "Best sequence", "seq", "solution", "Code", "bestSeq", "word", "cfg"],
    "length": ["N", "n", "L", "length", "Length (N)", "sequence_length"],
    "energy": ["E", "energy", "E(s)", "best_energy", "Objective value", "Emin", "cost"],
    "merit": ["F", "MF", "merit factor", "meritFactor"],
    "peak": ["PSL", "peak sidelobe", "peak_sidelobe_level"],
    "count": ["count", "shots", "num_occurrences"],
    "other": ["time", "seed", "nodes", "score"],
    "name": ["method", "solver", "who"],
}
NOTATIONS = {
    "signs": lambda s: to_text(s, "signs"),
    "spaced signs": lambda s: " ".join(to_text(s, "signs")),
    "bits": lambda s: to_text(s, "bits"),
    "spaced bits": lambda s: " ".join(to_text(s, "bits")),
    "spins": lambda s: to_text(s, "spins").replace(",", " "),
    "list": lambda s: str(s.tolist()),
    "run-length": to_text,
    "spaced runs": lambda s: " ".join(str(int(run, 36)) for run in to_text(s)),
    "hex": lambda s: to_text(s, "hex"),
}
UNBROKEN = ("signs", "bits", "list", "run-length", "hex")
TITLES = ["", "", "", "Results\n", "Best codes\n----------\n\n", "# seed 12\n", "Table 2: optima\n"]


def random_sequence(rng, n, is_good):
    if is_good:
        return rng.choice(orbit(rng.choice(best_known(n).sequences)))
    while True:
        spins = np.array([rng.choice((1, -1)) for _ in range(n)], np.int8)
        if abs(spins.sum()) < n:
            return spins


def random_records(rng, sequences, container):
    """A dictionary for each sequence, with some of its figures under random labels."""
    # Nothing tells a small number from a run, or a 1 from a spin, if only a space parts them.
    is_spaced = container == "spaced, no header"
    notation = NOTATIONS[rng.choice([n for n in NOTATIONS if not is_spaced or n in UNBROKEN])]
    values = {
        "sequence": notation,
        "length": len,
        "energy": energy,
        "merit": lambda s: round(merit_factor(s), 3),
        "peak": peak_sidelobe,
        "count": lambda _: rng.choice([1, 1, 2, 10, 11, rng.randrange(1, 900)]),
        "other": lambda _: rng.choice([rng.randrange(2, 100_000), round(rng.random(), 2)]),
        "name": lambda _: rng.choice(["tabu", "exact", "qaoa"]),
    }
    kinds = ["sequence", *rng.sample(list(values)[1:], rng.randrange(5))]
    rng.shuffle(kinds)
    case = rng.choice([str, str, str.lower, str.upper])
    labels = {kind: case(rng.choice(LABELS[kind])) for kind in kinds}
    return [{labels[kind]: values[kind](s) for kind in kinds} for s in sequences]


def rows_of(records):
    return [list(records[0]), *([str(value) for value in record.values()] for record in records)]


def delimited(rng, records, first=0):
    stream = io.StringIO()
    csv.writer(stream, delimiter=rng.choice(",;\t")).writerows(rows_of(records)[first:])
    return rng.choice(TITLES) + stream.getvalue()


def aligned(rng, records):
    rows = rows_of(records)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pad = rng.choice([str.ljust, str.rjust])
    lines = ["  ".join(map(pad, row, widths)) for row in rows]
    lines[1:1] = ["-" * len(lines[0])] * (rng.random() < 0.3)
    return rng.choice(TITLES) + "\n".join(lines)


def markdown(_, records):
    lines = [f"| {' | '.join(row)} |" for row in rows_of(records)]
    return "\n".join([lines[0], "|---" * len(records[0]) + "|", *lines[1:]])


def latex(_, records):
    rows = "".join(" & ".join(f"${c}$" for c in row) + " \\\\\n" for row in rows_of(records))
    return f"\\begin{{tabular}}{{lll}}\n\\hline\n{rows}\\end{{tabular}}\n"


def labelled_lines(rng, records):
    mark, gap = rng.choice([": ", " = ", "="]), rng.choice([", ", "  ", "\n", "; "])
    lines = (gap.join(f"{key}{mark}{value}" for key, value in r.items()) for r in records)
    return rng.choice(TITLES) + rng.choice(["\n", "\n\n"]).join(lines)


def documents(rng, records):
    write = rng.choice([json.dumps, str])
    columns = {key: [record[key] for record in records] for key in records[0]}
    nested = {"settings": {"seed": 5}, "runs": records}
    return rng.choice([*map(write, (records, columns, nested)), "\n".join(map(write, records))])


def xml(_, records):
    root = ElementTree.Element("runs")
    for record in records:
        names = [
            "".join(c if c.isalnum() else "_" for c in key.replace("(S)", "").replace("(s)", ""))
            for key in record
        ]
        ElementTree.SubElement(
            root, "run", dict(zip(names, map(str, record.values()), strict=True))
        )
    return ElementTree.tostring(root)


def solutions(rng, sequences):
    form, first = rng.choice(["x#{} {}", "x_{} {}", "s[{}] = {}", "x{},{}"]), rng.randrange(2)
    has_zeros, has_objective = rng.random() < 0.5, len(sequences) > 1 or rng.random() < 0.5
    lines = []
    for spins in sequences:
        lines += [f"# Objective value = {energy(spins)}"] * has_objective
        bits = enumerate(to_text(spins, "bits"), first)
        lines += [form.format(i, bit) for i, bit in bits if has_zeros or bit == "1"]
    return "\n".join(lines)


def values(rng, sequences):
    forms = ["# Energy: {e}\n{values}\n", "{values}\n\n", "# N = {n}\n{values}\n"]
    form = rng.choice(forms)
    return "".join(
        form.format(e=energy(s), n=len(s), values="\n".join(map(str, s))) for s in sequences
    )


def binary(rng, sequences):
    stream, is_even = io.BytesIO(), len(set(map(len, sequences))) == 1
    if is_even and rng.random() < 0.5:
        np.save(stream, np.array(sequences))
    else:
        scipy.io.savemat(stream, {f"code{i}": spins for i, spins in enumerate(sequences)})
    return stream.getvalue()


def source_code(rng, sequences):
    forms = [
        "static const int8_t {name}[{n}] = {{\n{values}\n}};",
        "const float {name}[] = {{{values}}};  // generated",
        "pub const {name}: [i8; {n}] = [\n{values},\n];",
        "{name}: list[int] = [\n{values}\n]",
        "const char {name}[{n} + 1] =\n{strings};",
        "localparam [{n}-1:0] {name} = {n}'b{bits};",
    ]
    form, width, declarations = rng.choice(forms), rng.randrange(12, 80), []
    for index, spins in enumerate(sequences):
        bits, name = (
            to_text(spins, "bits"),
            rng.choice(["code", "pn", "BARKER", f"seq_n{len(spins)}"]),
        )
        declarations.append(
            form.format(
                name=f"{name}_{index}",
                n=len(spins),
                bits=bits,
                values=textwrap.fill(", ".join(map(str, spins)), width),
                strings="\n".join(f'"{part}"' for part in textwrap.wrap(bits, width)),
            )
        )
    return "\n".join(declarations)


OF_RECORDS = {
    "delimited": delimited,
    "no header": lambda rng, records: delimited(rng, records, 1),
    "spaced, no header": lambda _, records: "\n".join(map(" ".join, rows_of(records)[1:])),
    "aligned": aligned,
    "markdown": markdown,
    "latex": latex,
    "labelled lines": labelled_lines,
    "documents": documents,
    "xml": xml,
}
OF_SEQUENCES = {"solutions": solutions, "values": values, "binary": binary, "source": source_code}


def random_file(container, seed):
    """The content of a file, its sequences, and the n that its owner gives, if any."""
    rng = random.Random(f"{container} {seed}")
    count, is_good = rng.choice([1, 2, 3, 8]), rng.random() < 0.5
    lengths = [rng.randrange(7, 60) for _ in range(count)]
    lengths = lengths[:1] * count if rng.random() < 0.5 else lengths
    sequences = [random_sequence(rng, n, is_good) for n in lengths]
    if container in OF_RECORDS:
        content = OF_RECORDS[container](rng, random_records(rng, sequences, container))
    else:
        content = OF_SEQUENCES[container](rng, sequences)
    n = lengths[0] if len(set(lengths)) == 1 and rng.random() < 0.3 else None
    return content.encode() if isinstance(content, str) else content, sequences, n


def loaded_in_this_process(data):
    """A child process for each of hundreds of sound workspaces would take minutes."""
    loaded = scipy.io.loadmat(io.BytesIO(data), simplify_cells=True)
    return {name: value for name, value in loaded.items() if name[:2] != "__"}


def outcome(content, sequences, n):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            contents = read_contents(io.BytesIO(content), "", Options(n, None, None))
    except ValueError:
        return "refused"
    if not contents.sequences:
        return "refused"
    # A run-length loses the overall sign.
    is_right = list(map(to_text, contents.sequences)) == list(map(to_text, sequences))
    return "misread" if not is_right else "false alarm" if contents.faults else "right"


@pytest.mark.slow
@pytest.mark.parametrize("container", [*OF_RECORDS, *OF_SEQUENCES])
def test_a_file_is_read_rightly_or_refused(container, monkeypatch):
    monkeypatch.setattr(matlab, "variables_of", loaded_in_this_process)
    files = [random_file(container, seed) for seed in range(400)]
    outcomes = [outcome(*file) for file in files]
    wrong = [
        f for f, found in zip(files, outcomes, strict=True) if found not in ("right", "refused")
    ]
    assert not wrong, wrong[0][0].decode(errors="replace")
    # Hex with no length and runs under no label must be refused, but little else may be.
    assert outcomes.count("right") > (
        0.5 if "no header" in container or container == "solutions" else 0.75
    ) * len(files)
