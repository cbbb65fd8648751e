"""What labels claim."""

import pytest
from labs_rs.files.vocabulary import Role, claim

LABELS = {
    Role.SEQUENCE: "sequence|Best sequence|bestSeq|BITSTRING|Code (hex)|lowest energy sequence|RLE",
    Role.LENGTH: "N|L|Length (N)|sequence_length|n_spins|number of bits|length of the code",
    Role.ENERGY: "E|E(s)|E_min|Emin|BESTENERGY|ObjVal|Best Objective Value|energy of sequence",
    Role.MERIT: "F|MF|merit factor|meritFactor|Merit Factor (F)",
    Role.PEAK: "PSL|NPSL(dB)|peak side lobe level|max sidelobe",
    Role.COUNT: "count|num_occurrences|n_shots|Probability",
    Role.VARIABLE: "x0|x#1|s[12]|X(3)|spin_4",
    Role.OTHER: "best known energy|max_energy|energy per spin|initial sequence|solution time",
    Role.UNKNOWN: "coordinate|word|1e-9|E24F|n/a|",
}


@pytest.mark.parametrize("role", LABELS)
def test_spellings(role):
    assert {label: claim(label).role for label in LABELS[role].split("|")} == dict.fromkeys(
        LABELS[role].split("|"), role
    )
