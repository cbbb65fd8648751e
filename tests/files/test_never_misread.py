"""Random files. An ordinary one is read, one with no sequence is refused, and none is misread."""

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
    "sequence": ["sequence", "Best sequence", "seq", "solution", "Code", "bestSeq"],
    "length": ["N", "n", "L", "length", "Length (N)", "sequence_length"],
    "energy": ["E", "energy", "E(s)", "best_energy", "Objective value", "Emin", "cost"],
    "merit": ["F", "MF", "merit factor", "meritFactor"],
    "peak": ["PSL", "peak sidelobe", "peak_sidelobe_level"],
    "count": ["count", "shots", "num_occurrences"],
    "other": ["time", "seed", "nodes", "score"],
    "name": ["method", "solver", "who"],
    "unknown": ["word", "cfg", "job", "flags"],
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
PLAIN = ("signs", "spaced signs", "bits", "spaced bits", "spins", "list")
UNBROKEN = ("signs", "bits", "list", "run-length", "hex")
ENCODINGS = ["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"]
TITLES = ["", "", "", "Results\n", "Best codes\n----------\n\n", "# seed 12\n", "Table 2: optima\n"]


def random_sequence(rng, n, is_good):
    if is_good:
        return rng.choice(orbit(rng.choice(best_known(n).sequences)))
    while True:
        spins = np.array([rng.choice((1, -1)) for _ in range(n)], np.int8)
        # Runs that are all 1 look like bits, and one such as a231 looks like hex.
        if to_text(spins).isdigit() and to_text(spins).strip("1") and abs(spins.sum()) < n:
            return spins


def random_records(rng, sequences, notations, names="sequence"):
    """A dictionary for each sequence, with some of its figures under random labels."""
    notation = NOTATIONS[rng.choice(notations)]
    values = {
        "sequence": notation,
        "length": len,
        "energy": energy,
        "merit": lambda s: round(merit_factor(s), 3),
        "peak": peak_sidelobe,
        "count": lambda _: rng.choice([1, 1, 2, 10, 11, rng.randrange(1, 900)]),
        "other": lambda _: rng.choice([rng.randrange(2, 100_000), round(rng.random(), 2)]),
        "name": lambda _: rng.choice(["tabu", "exact", "qaoa", "average", "total", "Gödel"]),
    }
    kinds = ["sequence", *rng.sample(list(values)[1:], rng.randrange(5))]
    rng.shuffle(kinds)
    case = rng.choice([str, str, str.lower, str.upper])
    labels = {kind: case(rng.choice(LABELS[kind])) for kind in kinds}
    labels["sequence"] = case(rng.choice(LABELS[names]))
    return [{labels[kind]: values[kind](s) for kind in kinds} for s in sequences]


def rows_of(records):
    return [list(records[0]), *([str(value) for value in record.values()] for record in records)]


def delimited(rng, records, first=0):
    stream, rows = io.StringIO(), rows_of(records)[first:]
    for _ in range(rng.choice([0, 0, 2])):
        rows.insert(rng.randrange(len(rows) + 1), rng.choice([[], [""] * len(records[0])]))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(stream, delimiter=rng.choice(",;\t"), quoting=quoting).writerows(rows)
    return rng.choice(TITLES) + stream.getvalue().replace("\r", "")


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


def lines(rng, sequences):
    notation = NOTATIONS[rng.choice(PLAIN)]
    form = rng.choice(["{text}\n", "{text}\n\n", "L: {n} E: {e}\n{text}\n", "{text}  # E = {e}\n"])
    rows = (form.format(text=notation(s), n=len(s), e=energy(s)) for s in sequences)
    return rng.choice(TITLES) + "".join(rows)


def solution(rng, sequences, has_zeros=True):
    form, first = rng.choice(["x#{} {}", "x_{} {}", "s[{}] = {}", "x{},{}"]), rng.randrange(2)
    lines = []
    for spins in sequences:
        lines += [f"# Objective value = {energy(spins)}"] * rng.randrange(2)
        bits = enumerate(to_text(spins, "bits"), first)
        lines += [form.format(i, bit) for i, bit in bits if has_zeros or bit == "1"]
    return "\n".join(lines)


def values(rng, sequences, forms=("# Energy: {e}\n{values}\n", "# N = {n}\n{values}\n")):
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


def of_records(container, notations=(*PLAIN, "run-length", "spaced runs"), names="sequence"):
    return lambda rng, rows: container(rng, random_records(rng, rows, notations, names))


ORDINARY = {
    "lines": lines,
    "values": values,
    "delimited": of_records(delimited),
    "aligned": of_records(aligned),
    "markdown": of_records(markdown),
    "documents": of_records(documents),
    "xml": of_records(xml),
    "solution": solution,
    "binary": binary,
    "source": source_code,
}
# Nothing tells a small number from a run, or a 1 from a spin, if only a space parts them.
IRREGULAR = {
    "no header": of_records(lambda rng, records: delimited(rng, records, 1), UNBROKEN),
    "spaced, no header": of_records(
        lambda _, records: "\n".join(map(" ".join, rows_of(records)[1:])), UNBROKEN
    ),
    "table of other names": of_records(delimited, [*NOTATIONS], "unknown"),
    "documents of other names": of_records(documents, [*NOTATIONS], "unknown"),
    "hex": of_records(delimited, ["hex"]),
    "latex": of_records(latex, [*NOTATIONS]),
    "labelled lines": of_records(labelled_lines, [*NOTATIONS]),
    "sparse solution": lambda rng, sequences: solution(rng, sequences, has_zeros=False),
    "paragraphs": lambda rng, sequences: values(rng, sequences, ["{values}\n\n"]),
}


def random_file(kind, seed):
    """The content of a file, its sequences, and the n that its owner gives, if any."""
    rng = random.Random(f"{kind} {seed}")
    count, is_good = 1 if "solution" in kind else rng.choice([1, 2, 3, 8]), rng.random() < 0.5
    lengths = [rng.randrange(7, 60) for _ in range(count)]
    lengths = lengths[:1] * count if rng.random() < 0.5 else lengths
    sequences = [random_sequence(rng, n, is_good) for n in lengths]
    content = (ORDINARY | IRREGULAR)[kind](rng, sequences)
    n = lengths[0] if len(set(lengths)) == 1 and rng.random() < 0.3 else None
    return saved(rng, content), sequences, n


def saved(rng, content):
    if isinstance(content, bytes):
        return content
    return content.replace("\n", rng.choice(["\n", "\r\n", "\r"])).encode(rng.choice(ENCODINGS))


NUMBERS = {
    "job": lambda rng: rng.randrange(10**5, 10**9),
    "seed": lambda rng: 2 * rng.randrange(1, 500),
    "seconds": lambda rng: round(100 * rng.random(), 3),
    "converged": lambda rng: rng.randrange(2),
    "solver": lambda rng: rng.choice(["tabu", "exact"]),
    "best energy": lambda rng: rng.randrange(20, 400),
}


def file_with_no_sequence(seed):
    rng = random.Random(seed)
    labels, count = rng.sample(sorted(NUMBERS), rng.randrange(1, 4)), rng.choice([1, 3, 12])
    records = [{label: NUMBERS[label](rng) for label in labels} for _ in range(count)]
    flags = ", ".join(str(rng.randrange(2)) for _ in range(9))
    numbers = [str(NUMBERS[rng.choice(["job", "seed"])](rng)) for _ in range(count)]
    writers = [
        *(lambda w=w: w(rng, records) for w in (delimited, aligned, markdown, documents, xml)),
        lambda: rng.choice(["\n", ", ", " "]).join(numbers),
        lambda: f"stage = make_stage({flags})\n",
        lambda: f"name = 'demo'\nconfigure(\n    taps=[{flags}],\n)\n",
    ]
    return saved(rng, rng.choice(writers)())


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
    if not contents.lines:
        return "refused"
    # A run-length loses the overall sign.
    is_right = list(map(to_text, contents.sequences)) == list(map(to_text, sequences))
    return "misread" if not is_right else "false alarm" if contents.faults else "right"


@pytest.mark.slow
@pytest.mark.parametrize("kind", ORDINARY | IRREGULAR)
@pytest.mark.parametrize(
    "seeds", [range(150), pytest.param(range(150, 400), marks=pytest.mark.release)], ids=str
)
def test_no_file_is_misread_and_no_ordinary_one_is_refused(kind, seeds, monkeypatch):
    monkeypatch.setattr(matlab, "variables_of", loaded_in_this_process)
    allowed = ("right",) if kind in ORDINARY else ("right", "refused")
    for seed in seeds:
        file = random_file(kind, seed)
        assert outcome(*file) in allowed, file


@pytest.mark.slow
def test_a_file_with_no_sequence_is_refused():
    for content in map(file_with_no_sequence, range(2000)):
        assert outcome(content, [], None) == "refused", content
