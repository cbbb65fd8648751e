"""Arrays and workspaces: whole, damaged, and larger than they look."""

import io
import pickle
import struct
import sys

import numpy as np
import pytest
import scipy.sparse
from labs_rs.files import limits
from labs_rs.files.grammars import matlab
from saved import mat, npy

pytestmark = pytest.mark.filterwarnings("error")

FIVE, SPINS = "+++-+", [1, 1, 1, -1, 1]


def header(**fields):
    stream = io.BytesIO()
    np.lib.format.write_array_header_1_0(stream, {"fortran_order": False, **fields})
    return stream.getvalue()


def element(kind, content):
    return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)


def matrix(matlab_class, *parts):
    return element(14, element(6, struct.pack("<II", matlab_class, 0)) + b"".join(parts))


def test_every_array_of_a_file_is_read(signs):
    assert signs(npy(SPINS, [[1, -1, -1], [1, 1, -1]], FIVE)) == [FIVE, "+--", "++-", FIVE]


@pytest.mark.parametrize("rows", [1, 3, 4])
def test_a_field_for_each_spin(signs, rows):
    records = np.array([tuple(SPINS * 96)] * rows, [(f"spin_{i}", "i1") for i in range(480)])
    assert signs(npy(records)) == [FIVE * 96] * rows


def test_complex_symbols(signs):
    assert signs(npy(np.exp(1j * np.pi * np.array([0, 0, 0, 1, 0])))) == [FIVE]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (npy(SPINS) + b"rest", "damaged"),
        (header(descr="i1", shape=(10**30,)), "damaged"),
        (header(descr=(), shape=(1,)), "damaged"),
        (npy(SPINS).replace(b"'descr'", b"      7"), "damaged"),
        (header(descr=[("sequence", "<U1")], shape=(1,)) + b"\xff" * 4, "damaged"),
        (header(descr="<U0", shape=(2, 10**9)), "expected a sequence"),
        (header(descr="|V0", shape=(2, 10**9)), "expected a sequence"),
        (header(descr=[("a", "i1", (0,))], shape=(2, 10**9)), "expected a sequence"),
        (mat({"sequence": SPINS}, format="4"), "version 5 to 7"),
        *((pickle.dumps(SPINS, protocol), "a pickle") for protocol in (2, 3, 4, 5)),
    ],
    ids=range(13),
)
def test_refusals_name_the_file_and_the_cause(signs, content, cause):
    with pytest.raises(ValueError, match=f"sample: .*{cause}"):
        signs(content)


@pytest.mark.slow
def test_a_workspace_that_crashes_scipy(signs):
    content = bytearray(mat({"sequence": np.ones(13)}))
    content[184] = 0  # The type of the values
    with pytest.raises(ValueError, match="workspace cannot be read"):
        signs(bytes(content))


@pytest.mark.slow
def test_objects_and_sparse_matrices_are_skipped(signs):
    shape, name = element(5, struct.pack("<ii", 1, 1)), element(1, b"")
    reference = matrix(13, shape, name, element(6, bytes(4)))
    string = matrix(17, *(element(1, text) for text in (b"title", b"MCOS", b"string")), reference)
    sparse = scipy.sparse.identity(20_000, format="csc")
    assert signs(mat({"sequence": SPINS, "weights": sparse}) + string) == [FIVE]


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_a_workspace_may_not_unpack_past_the_cap(signs):
    cells = matrix(1, element(5, struct.pack("<ii", 1, 10**8)), element(1, b"cells"))
    with pytest.raises(ValueError, match=f"{matlab.MAX_MEMORY:,} bytes at most"):
        signs(mat({}) + cells)


@pytest.mark.slow
@pytest.mark.parametrize(("limit", "shape"), [("spins", (5, 5)), ("lines", (30, 2))])
def test_the_bound_holds_within_a_struct(signs, monkeypatch, limit, shape):
    monkeypatch.setitem(limits.MOST, limit, 20)
    with pytest.raises(ValueError, match=f"20 {limit}"):
        signs(mat({"run": {"sequence": np.ones(shape)}}))


@pytest.mark.slow
def test_a_workspace_without_scipy_says_what_to_install(signs, monkeypatch, tmp_path):
    (tmp_path / "scipy.py").write_text("raise ModuleNotFoundError('No module named scipy')")
    content = mat({"code": SPINS})
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ValueError, match=r"MATLAB workspace.*pip install scipy"):
        signs(content)
