"""What labels claim."""

import pytest
from labs_rs.files.vocabulary import Kind, claim

LABELS = {
    Kind.SEQUENCE: "sequence|Best sequence|bestSeq|BITSTRING|Code (hex)|lowest energy sequence|RLE",
    Kind.LENGTH: "N|L|Length (N)|sequence_length|n_spins|number of bits|length of the code",
    Kind.ENERGY: "E|E(s)|E_min|Emin|BESTENERGY|ObjVal|Best Objective Value|energy of sequence",
    Kind.MERIT: "F|MF|merit factor|meritFactor|Merit Factor (F)",
    Kind.PEAK: "PSL|NPSL(dB)|peak side lobe level|max sidelobe",
    Kind.COUNT: "count|num_occurrences|n_shots|Probability",
    Kind.VARIABLE: "x0|x#1|s[12]|X(3)|spin_4",
    Kind.OTHER: "best known energy|max_energy|energy per spin|initial sequence|solution time",
    Kind.UNKNOWN: "coordinate|word|1e-9|E24F|n/a|",
}


@pytest.mark.parametrize("kind", LABELS)
def test_spellings(kind):
    assert {label: claim(label).kind for label in LABELS[kind].split("|")} == dict.fromkeys(
        LABELS[kind].split("|"), kind
    )
