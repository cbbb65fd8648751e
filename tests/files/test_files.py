"""Reading files, as people and programs save them."""

import io
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from labs_rs import best_known, energy, files, ground_state, to_text
from saved import npy

FIVE, THIRTEEN = "+++-+", "+++++--++-+-+"
TABLE = "n,energy,sequence,remark\n5,2,311,Göttingen\n13,6,0000011001010,\n"


BOTH = {
    "lines": "# two codes\n00010\n\n+++++--++-+-+  # Barker\n",
    "title": "Barker codes\n\n+++-+\n+++++--++-+-+\n",
    "csv": TABLE,
    "upper case": TABLE.upper(),
    "semicolons": "sep=;\nBest sequence list;;\n;;\nN;F;Sequence\n"
    "5;6,25;311\n;;\n13;14,08;5221111\n",
    "tabs": "n\tenergy\trun_length\n5\t2\t311\n13\t6\t5 2 2 1 1 1 1\n",
    "quotes": '"n","spins","E"\n"5","1,1,1,-1,1","2"\n"13","5221111","6"\n',
    "aligned": "Best sequence table\nL  F  E  sequence\n"
    "5  6.25  2  00010\n13 14.083  6  0000011001010\n",
    "commented header": "# n E sequence\n5 2 311\n13 6 5221111\n",
    "repeated header": "n,sequence\n5,311\nn,sequence\n13,5221111\n",
    "markdown": "| n | hex |\n| --- | --- |\n| 5 | 02 |\n| 13 | CA |\n",
    "one column": "Sequence\n311\n5221111\n",
    "qoblib": f"{to_text(FIVE, 'qoblib')}\n{to_text(THIRTEEN, 'qoblib')}\n",
    "json lines": "".join(json.dumps(best_known(n).to_dict()) + "\n" for n in (5, 13)),
    "json list": json.dumps([{"sequence": FIVE, "energy": 2}, {"sequence": THIRTEEN}], indent=1),
    "nested lists": "[[1, 1, 1, -1, 1],\n [1, 1, 1, 1, 1, -1, -1,\n  1, 1, -1, 1, -1, 1]]\n",
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", BOTH)
def test_kinds_of_file(signs, kind):
    assert signs(BOTH[kind]) == [FIVE, THIRTEEN]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
def test_encodings_and_line_ends(signs, encoding, end):
    assert signs(TABLE.replace("\n", end).encode(encoding)) == [FIVE, THIRTEEN]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("1,1,1,\u22121,1", "utf-8"),
        ("\x1b[32m+++-+\x1b[0m", "utf-8"),
        ("+ + + \u2212 +", "utf-16"),
        ("+\xa0+\xa0+\xa0\u2013\xa0+", "cp1252"),
        ("# \u7b26\u53f7\u8868\u3001\n+++-+", "shift-jis"),
    ],
)
def test_short_texts_that_look_like_no_language(signs, text, encoding):
    assert signs(text.encode(encoding)) == [FIVE]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("# Energy: 2\n# Consecutive entries: 311\n0\n0\n0\n1\n0\n", {}),
        ("spin\n+1\n+1\n+1\n-1\n+1\n", {}),
        ("".join(f"{value:.18e}\n" for value in (1, 1, 1, -1, 1)), {}),
        ('```csv\nn,sequence,remark\n5e+00,311,"two\nlines"\n```\n', {}),
        (
            "# Objective value = 2\nc#1 -1\nx#2 -0\nx#1 0\nx#3 1e-9\n"
            "x#4 0.9999999\nx#5 0\nz#1#2 1\n",
            {},
        ),
        ("solution status: optimal\nobjective value: 2\nx#4   1 \t(obj:0)\n", {"n": 5}),
        ("name,value\nx[0],1\nx[1],1\nx[2],1\nx[3],-1\nx[4],1\n", {}),
        ("id,s1,s2,s3,s4,s5,energy\n7,1,1,1,-1,1,2\n", {}),
        ("id,word\n7,311\n", {"column": "Word"}),
        ("5 2 311\n", {"column": 2}),
        ("hex,run_length\n02,311\n", {"column": "run-length"}),
        ("02\n", {"n": 5, "format": "hex"}),
        ('{"sequences": [[1, 1, 1, -1, 1]], "energies": [2]}\n{"sequences": []}\n', {}),
        (npy([1, 1, 1, -1, 1]), {}),
        (npy([[False, False, False, True, False]]), {}),
        (npy([[1.0], [1], [1], [-1], [1]]), {}),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_files_of_one_sequence(signs, content, options):
    assert signs(content, **options) == [FIVE]


def test_the_name_of_a_column_tells_the_format(signs):
    assert signs("n,run_length\n2,11\n") == ["+-"]
    assert signs("n,hex\n8,11\n") == ["+++-+++-"]


def test_a_doubtful_padding_needs_the_format(signs):
    table = "n,E,hex\n99,553,0CF30C003783CBCC8DA92AAD4\n"
    with pytest.raises(ValueError, match=r"line 2: .*as hex and as hex-right"):
        signs(table)
    assert energy(*signs(table, format="hex-right")) == 553


@pytest.mark.parametrize(
    "content",
    ["n,E,sequence\n5,3,311\n", "# Energy: 3\n00010\n", '\n{"sequence":"311","energy":3}'],
)
def test_a_wrong_stated_energy_warns(signs, content):
    with pytest.warns(UserWarning, match="line 2: the stated energy is 3.*energy 2"):
        assert signs(content) == [FIVE]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("", {}, "no sequence"),
        ("n,sequence\n", {}, "no sequence"),
        ("+++-+\n\n1F35\n", {}, "line 3: .*--format"),
        ("1\n-1\n2\n1\n", {}, "line 3: '2' is not a spin"),
        ("spin\n#DIV/0!\n1\n-1\n1\n", {}, "line 2: "),
        ("spin\nNaN\n1\n-1\n1\n", {}, "line 2: "),
        ("3\n1\n1\n", {}, "line 1: '3' is not a spin"),
        ("n,sequence\n5,311\n13,11001010\n", {}, "line 3: .*leading zeros"),
        ("n;sequence\n41;3,43111E+20\n", {}, "line 2: .*spreadsheet"),
        ("n,sequence\n5,311\n", {"n": 6}, "line 2: the stated length is 5"),
        ("n,sequence\n#N/A,311\n", {}, "line 2: the length"),
        ("n,sequence\nfive,311\n", {}, "line 2: the length 'five'"),
        ("n E sequence\n5 2 311\n13 5221111\n", {}, "line 3: .*3 columns"),
        ("id,word\n7,311\n", {}, "line 1: .*--column"),
        ("id,word\n7,311\n", {"column": "code"}, "column 'code'"),
        ("n,hex,run_length\n5,03,311\n", {}, "line 2: .*--column"),
        ("x#1 0\nx#2 0.5\n", {}, "line 2: '0.5'"),
        ("x#1 0\nx#3 1\n", {}, "x 2 is missing"),
        ("x#1 0\nx#1 1\n", {}, "line 2: .*second value"),
        ("x#2 1\nx#3 1\n", {}, "--n"),
        ('{"sequence": [1]}\n{"sequence": [1,\n', {}, "line 2: broken JSON"),
        ('{"a":' * 100_000, {}, "nested"),
        ('{"sequence": 311}', {}, "line 1: a sequence must be"),
        (npy(np.array([1, None])), {}, "Python objects"),
        (npy([1, -1, 1])[:-3], {}, "damaged"),
        (b"PK\x03\x04....", {}, "xlsx"),
        (bytes(100), {}, "neither text"),
        ("\n" * 2_000_001, {}, "lines, rows or sequences at most"),
        ("\n\n\n<a>\n<b></a>", {}, "line 5: broken XML"),
        ("311\n".encode("utf-16")[:-1], {}, "neither text"),
        ("sequence\n\u22121 1\n".encode("utf-16-le"), {}, "save it as UTF-8"),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_errors_give_the_line_and_the_cause(signs, content, options, cause):
    with pytest.raises(ValueError, match=f"sample: .*{cause}"):
        signs(content, **options)


PIECES = [
    *("n", "E", "sequence", "hex", "x#1", "x2", "311", "5", "0", "1", "-1", "00010", "---", "0x2"),
    *("value", "count", "Columns 1", "<a>", "</a>", '{"', '":', "1.5"),
    *""" ,;\t\n\n\n"'#[](){}|&+=:$\\""",
]


@pytest.mark.slow
@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(
    st.binary(max_size=30) | st.lists(st.sampled_from(PIECES)).map(lambda p: "".join(p).encode()),
    st.sampled_from([None, 0, 1, "n"]),
)
def test_any_content_gives_sequences_or_a_value_error(content, column):
    try:
        contents = files.read_contents(io.BytesIO(content), "", files.Options(None, None, column))
    except ValueError:
        return
    assert contents.lines or contents.reported
    assert all(len(spins) and (np.abs(spins) == 1).all() for spins in contents.sequences)


def test_printed_results(signs):
    text = f"job 7 started\n{ground_state(5)}\n{ground_state(13)}\n"
    assert signs(text) == [FIVE, THIRTEEN]
    with pytest.raises(ValueError, match=r"line 9: .* cut short"):
        signs(text[:-14])


def test_printed_results_with_a_prefix_on_each_line(signs):
    lines = f"{ground_state(5)}\n{ground_state(13)}".split("\n")
    assert signs("".join(f"[job 7] {line}\n" for line in lines)) == [FIVE, THIRTEEN]


def test_xml_has_no_line_to_name(signs):
    with pytest.warns(UserWarning, match="sample: the stated energy is 7"):
        signs("\n\n\n<r><sequence>+++-+</sequence><E>7</E></r>")


def test_the_counts_of_a_sampler(signs):
    assert signs('{"00010": 512, "00000": 3}') == [FIVE, "+++++"]
