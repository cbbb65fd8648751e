"""One file of each kind that solvers, samplers, papers and spreadsheets write."""

import json

import numpy as np
import pytest
import saved
from labs_rs import parse, to_text
from saved import npy

pytestmark = pytest.mark.filterwarnings("error")

# Optimal sequences, named for their lengths. Both of length 14 have energy 19.
S7, S9, S14, T14, S17 = (
    to_text(runs, "signs") for runs in ("3211", "42111", "6221111", "41112221", "44121311")
)
B7, B9, B14, C14, B17 = (to_text(s, "bits") for s in (S7, S9, S14, T14, S17))


def spins(signs, gap=" "):
    return gap.join(map(str, parse(signs)))


def variables(form, bits, first=0, zeros=True):
    return "".join(form.format(i, b) for i, b in enumerate(bits, first) if zeros or b == "1")


def mat(**arrays):
    return saved.mat(arrays, do_compression=True)


ONE = {
    "label says hex": ("Len;Code (Hex)\n14;CD\n".replace("CD", f"{int(B14, 2):X}"), {}),
    "thousands with a length": ('N,sequence\n14,"6,221,111"\n', {}),
    "wrapped, with a length": (f"% length: 14\n{B14[:8]}\n{B14[8:]}\n", {}),
    "wrapped, with a title": (f"A code of length 14\n{S14[:10]}\n{S14[10:]}\n", {}),
    "wrapped spins": (f"{spins(S14[:13])}\n{spins(S14[13:])}\n", {"n": 14}),
    "rounded figures": (f"N,F,PSL (dB),seq\n14,5.16,-16.9,{B14}\n", {}),
    "cut-off merit factor": (f"merit_factor;sequence\n5,15;{B14}\n", {}),
    "unknown column": ("N,E,word,nodes\n14,19,6221111,4213\n", {}),
    "labelled line": (f"N=14 E=19 MF=5.158 PSL=2\n{B14}\n", {}),
    "r assignment": (f"s <- c({spins(S14, ', ')})\n", {}),
    "matlab continuation": (f"s = [{spins(S14[:8])} ...\n {spins(S14[8:])}];\n", {}),
    "size in a comment": (f"# 14-bit code\n{B14[:7]}\n{B14[7:]}\n", {}),
    "comment beside it": (f"{B14}  # E = 19\n", {}),
    "minizinc": (f"x = array1d(1..14, [{', '.join(B14)}]);\n_objective = 19;\n----------\n", {}),
    "julia": ("14-element Vector{Int64}:\n " + spins(S14, "\n "), {}),
    "numpy": (f"best = {parse(S14)!r}\nhistory = [47, 23, 19]\n", {}),
    "grid": (
        "+----+---------+\n| N  | code    |\n+====+=========+\n"
        "| 14 | 6221111 |\n+----+---------+\n",
        {},
    ),
    "scip": ("objective value: 19\n" + variables("x_{} {} (obj:0)\n", B14, 1, False), {"n": 14}),
    "scip, named": (variables("x_{} {}\n", B14, 0, False), {"n": 14, "column": "x_0"}),
    "cbc": ("Optimal - objective value 19.00000000\n" + variables("{0:6} s{0}  {1}  0\n", B14), {}),
    "variables among others": (variables("q[{0}] {1}\nc[{0}] 3\n", B14), {}),
    "cplex": (
        '<?xml version="1.0"?><CPLEXSolution><header objectiveValue="18.9999999"/><variables>'
        + variables('<variable name="x{0}" index="{0}" value="{1}"/>', B14, 1)
        + "</variables></CPLEXSolution>",
        {},
    ),
    "xml": (f"<result><n>14</n><energy>19</energy><sequence>{B14}</sequence></result>", {}),
    "gurobi": (
        json.dumps(
            {
                "SolutionInfo": {"ObjVal": "1.9e+01", "ObjBound": 11},
                "Vars": [{"VarName": f"x[{i}]", "X": 1} for i, b in enumerate(B14, 1) if b == "1"],
            }
        ),
        {"n": 14},
    ),
    "nested json": (
        json.dumps({"setup": {"N": 14}, "out": {"bestEnergy": 19, "bestSequence": "CD"}}).replace(
            "CD", f"0x{int(B14, 2):x}"
        ),
        {},
    ),
    "json of variables": (
        json.dumps({"sample": dict(zip(map("x{}".format, range(14)), map(int, B14), strict=True))}),
        {},
    ),
    "json of runs": ('{"n": 14, "run_length": [6, 2, 2, 1, 1, 1, 1]}', {}),
    "dimod sample": (str(dict(enumerate(parse(S14)))), {}),
    "python dict": (str({"seq": parse(S14), "ok": True, "energy": np.int64(19)}), {}),
    "two registers": (json.dumps({f"{B14} {'0' * 14}": 274}), {"n": 14}),
    "mat": (mat(N=14.0, code=parse(S14).astype(float), E=19.0, acf=np.arange(5)), {}),
    "mat with a figure in a name": (mat(best_F=parse(S14)), {}),
    "cbc's own names": (
        "Optimal - objective value 19.00\n" + variables("{0:7} C{0:07}   {1}   0\n", B14),
        {},
    ),
    "highs": (
        "Columns\n    Index Status   Lower  Upper   Primal   Dual  Type     Name\n"
        + variables("{0:9}              0      1 {1:>8}         Integer  x{0}\n", B14)
        + "Rows\n    Index Status   Lower  Upper   Primal   Dual  Name\n"
        "        0           -inf      1       -1         R0\n\nObjective value: 19\n",
        {},
    ),
    "complex symbols": (str([complex(spin) for spin in parse(S14)]), {}),
    "complex symbols in matlab": ("".join(f"  {s:.4f} + 0.0000i\n" for s in parse(S14)), {}),
    "a script with a frequency": (f"code = [{spins(S14)}];\nf = 2000;\n", {}),
    "figures of another code": (
        f"Len,MF_A,Seq_A,MF_B,Seq_B\n14,5.158,{B14},0.12,{'0' * 14}\n",
        {"column": "Seq_A"},
    ),
    "xml after an empty tag": (f"<r><sequence><br/>{S14}</sequence></r>", {}),
    "mat struct": (mat(out={"s": parse(S14)[:, None], "energy": 19}), {}),
}

TWO = {
    "frame of spins": (
        f"{','.join(map(str, range(14)))}\n{spins(S14, ',')}\n{spins(T14, ',')}\n",
        {},
    ),
    "printed frame": ("    N   E  sequence\n0  14  19   6221111\n1  14  19  41112221\n", {}),
    "dimod frame": (
        f",{','.join(map(str, range(14)))},energy,num_occurrences\n"
        f"0,{spins(S14, ',')},19.0,1\n1,{spins(T14, ',')},19.0,1\n",
        {},
    ),
    "title with a rule": (f"Results\n=======\n\nOptimal\n-------\n{S14}\n{T14}\n", {}),
    "rule between": (f"{B14}\n--------\n{C14}\n", {}),
    "continuation in csv": ("N,E,sequence\n14,19,6221111\n,,41112221\n", {}),
    "rows named like totals": (f"solver,sequence\naverage,{B14}\ntotal,{C14}\n", {}),
    "cells like comments": (f"rank,sequence\n#1,{B14}\n# skipped,{B7}\n%2,{C14}\n", {}),
    "runs as convert prints them": ("6221111\n41112221\n", {}),
    "index of a column": (f"612 {B14}\n11 {C14}\n", {"column": 1}),
    "minizinc's solutions": (
        "".join(f"s = [{spins(s, ', ')}];\nenergy = 19;\n----------\n" for s in (S14, T14)),
        {},
    ),
    "tabs and spaces": ("N\tE\tsequence\n14\t19\t6221111\n14  19 41112221\n", {}),
    "columns": ("".join(f"{a},{b}\n" for a, b in zip(B14, C14, strict=True)), {"n": 14}),
    "columns in npy": (npy(np.array([parse(S14), parse(T14)]).T), {"n": 14}),
    "strings in npy": (npy([B14, C14]), {}),
    "records in npy": (
        npy(
            np.array([(parse(s), 19) for s in (S14, T14)], [("sample", "i1", 14), ("energy", "f8")])
        ),
        {},
    ),
    "matrix in mat": (mat(codes=np.array([parse(S14), parse(T14)]), energies=[19, 19]), {}),
    "matlab matrix": (f"S = [{spins(S14)}; {spins(T14)}];\n", {}),
    "lists of signs": (json.dumps([list(S14), list(T14)]), {}),
    "lists of quoted bits": (f"{list(B14)}\n{list(C14)}\n", {}),
    "lists of quoted runs": (json.dumps({"run_length": [list("6221111"), list("41112221")]}), {}),
    "quoted spins and figures": (
        json.dumps({"n": "14", "sequences": [spins(S14).split(), spins(T14).split()]}),
        {},
    ),
    "a result with a list of text": (
        json.dumps({"sequence": B14, "sequences": [B14, C14], "energies": ["19", "19"]}),
        {},
    ),
    "quoted floats": (json.dumps([[f"{spin:e}" for spin in parse(s)] for s in (S14, T14)]), {}),
    "characters in npy": (npy(np.array([list(S14), list(T14)], "S1")), {}),
    "groups of text": (json.dumps([[B14], [C14]]), {}),
    "runs to bits": (json.dumps({"1": B14, "2": C14}), {}),
    "runs to objects": (json.dumps({"a": {"seq": B14, "E": 19}, "b": {"seq": C14, "t": 2}}), {}),
    "pandas columns": (json.dumps({"E": {"0": 19, "1": 19}, "seq": {"0": B14, "1": C14}}), {}),
    "python counts": (f"Counter({ {B14: 612, C14: 388} })\n", {}),
    "integer outcomes": (str({int(B14, 2): 6, int(C14, 2): 3}), {"n": 14}),
    "cuda-q": (f"{{ {B14}:612 {C14}:388 }}\n", {}),
    "nested counts": (
        json.dumps({"num_qubits": 14, "counts": {hex(int(b, 2)): 5 for b in (B14, C14)}}),
        {},
    ),
    "counts without zeros": (json.dumps({b.lstrip("0"): 5 for b in (B14, C14)}), {"n": 14}),
    "bits to energies": (json.dumps({"energies": {B14: 19, C14: 19}}), {}),
}

REFUSED = {
    "hex with no length": ("name,code (hex)\na,58\nb,389\n", {}, "give n"),
    "octal with no length": ("octal\n741\n", {}, "line 2: .*numbers are not read"),
    "length or run": ("14 6 2 2 1 1 1 1\n", {}, "line 1: .*--column"),
    "length or sequence": ("14\n6221111\n", {}, "line 1: .*for runs or hex"),
    "wrong length line": (f"15\n{S14}\n", {}, "line 1: .*for runs or hex"),
    "count or group": (f"{B14} 11\n", {}, "line 1: .*--column"),
    "two in a row": (f"{B14} {C14}\n", {}, "line 1: .*--column"),
    "thousands": ('id,sequence\n1,"6,221,111"\n', {}, "thousands"),
    "indices": ("6, 7, 10, 12\n", {}, "line 1: .*--column"),
    "energies": ("47 23 31 19 19\n", {}, "line 1: .*--column"),
    "one length and energy": ("14 19\n", {}, "line 1: .*--column"),
    "lengths and energies": ("14 19\n15 15\n16 24\n", {}, "line 1: .*--column"),
    "table of energies": ("length,best energy\n14,19\n", {}, "no sequence.*labs-rs check"),
    "paragraphs": (spins(S7, "\n") + "\n\n" + spins(S9, "\n"), {}, "line 8: .*may part two"),
    "columns": (npy(np.array([parse(S14), parse(T14)]).T), {}, "14 sequences of 2.*--n"),
    "many columns": (npy(np.array([parse(S14), parse(T14)] * 3).T), {}, "14 sequences of 6"),
    "wrapped": (f"{(B17 * 2)[:32]}\n{(B14 * 3)[:32]}\n{B9}\n", {}, "wrapped"),
    "stated length": (f"# N = 15\n{B14}\n", {}, "line 2: .*but n is 15"),
    "a gap among quoted spins": (json.dumps([[*S14, ""], list(T14)]), {}, "line 1: .*--column"),
    "a sign among quoted numbers": ('["1", "-1", "-", "1", "1"]', {}, "value 3 is '-'"),
    "zeros lost": (json.dumps({"length": 14, "sequence": B14.lstrip("0")}), {}, "leading zeros"),
    "counts without zeros": (json.dumps({b.lstrip("0"): 5 for b in (B14, C14)}), {}, "zeros.*--n"),
    "hex counts": ('{"0x12": 271}', {}, "give n"),
    "two registers": (json.dumps({f"{B7} {B7}": 1}), {"n": 7}, "marginal_counts"),
    "origin": (variables("x_{} {}\n", B14, 0, False), {"n": 14}, "from 0 or from 1.*--column"),
    "auxiliary bits": ("\n".join(B14 + "00101"), {"n": 14}, "line 1: .*but n is 14"),
    "auxiliary variables": (variables("x{} {}\n", B14), {"n": 7}, "auxiliary"),
    "gap in the columns": ("s1,s2,s4\n1,-1,1\n", {}, "count up"),
    "unsorted index": ("i,spin\n0,1\n1,1\n2,-1\n4,1\n3,1\n", {}, "line 2: .*each row has one spin"),
    "groups with no index": (
        "run,spin\n" + variables("a,{1}\n", B7) + variables("b,{1}\n", B7),
        {},
        "line 2: .*each row has one spin",
    ),
    "unsure line": ("tabu: 6221111\nwalk: 3184\n", {}, "line 2: .*logs and prose"),
    "rule or sequence": (f"{S7}\n-----\n{S9}\n", {}, "rule or a sequence"),
    "missing first spin": ("1,1,-1,1\n,1,1,-1\n", {}, "line 2: the first cell is empty"),
    "missing spin of the first row": (",1,1,-1\n1,1,-1,1\n", {}, "line 1: the first cell is empty"),
    "an open quote": ('sequence,remark\n311,"good\n41,poor\n', {}, "line 2: a quote is opened"),
    "word for a spin": ("1,1,-1,1\nlost,1,1,-1\n", {}, "line 2: .*lost"),
    "blank variable": ("name,value\nx0,\nx1,0\nx2,1\n", {}, "line 2: "),
    "announced notation": ("# codes in octal\n741231\n", {}, "line 2: .*for runs or hex"),
    "list of figures": ("58\n42\n26\n", {}, "line 1: .*for runs or hex"),
    "word among values": ("1\n1\nlost\n-1\n1\n", {}, "line 3: 'lost' is not a spin"),
    "damaged word": (f"{B14}\nxyz{C14}\n", {}, "line 2: "),
    "side by side": ("N,sequence,N,sequence\n7,3211,14,6221111\n", {}, "may each hold"),
    "a code and its negation": (
        "code1,code2\n1,-1\n1,-1\n-1,1\n",
        {},
        "line 1: .*under a known name",
    ),
    "placeholder": ("E,sequence\n19,6221111\n0,0\n", {}, "line 3: .*hardly a sequence"),
    "notation in a title": (
        "Codes (hex)\nname,code\nbarker,712\n",
        {},
        "line 3: .*hex does not show",
    ),
    "hex in pieces": ("A1B 2C3\n", {"n": 24}, "line 1: "),
    "energy or sequence": ("6221111\n19\n", {}, "line 1: .*for runs or hex"),
    "shifted cell": (f"sequence,E\n{B14},19\n,{C14}\n", {}, "line 3: .*hardly a sequence"),
    "thousands points": ("sequence\n6.221.111\n", {}, "thousands"),
    "columns under a header": (
        "V1,V2\n" + "".join(f"{a},{b}\n" for a, b in zip(B14, C14, strict=True)),
        {},
        "14 sequences of 2.*--n",
    ),
    "old workspace": (mat(a=1.0)[:130], {}, "MATLAB"),
    "job numbers": ("4812331\n4812332\n", {}, "line 1: .*give format"),
    "status codes": ("job,code\na,137\nb,143\n", {}, "line 2: '137' is hardly a sequence"),
    "a column of flags": ("converged\n1\n0\n1\n", {}, "line 1: 'converged' is no known name"),
    "a length that looks like bits": ("11\n+++---+--+-\n", {}, "line 1: 11 may be a length"),
    "a row above the header": ("a,311\nid,sequence\nb,41\n", {}, "line 1: .*above the header"),
    "a repeated key": (f'{{"{B14}": 1, "{B14}": 2}}', {}, "stands twice"),
    "a record with no sequence": ('{"bits": "0010"}\n{"best": "0110"}', {}, "line 2: one record"),
    "an energy that is no number": ("N,E\n11,5\n12,#DIV/0!\n", {}, "line 3: .*needs a length"),
    "doctype": ('<!DOCTYPE x [<!ENTITY a "b">]><x>&a;</x>', {}, "DOCTYPE"),
    "broken xml": ("<a>\n<b></a>", {}, "line 2: broken XML"),
    "xml cut by a tag": (f"<r><seq>{S14[:7]}<br/>{S14[7:]}</seq></r>", {}, "tags cut the text"),
    "xml with a marked part": (f"<r><seq>{S14[:7]}<b>{S14[7:]}</b></seq></r>", {}, "tags cut"),
    "energies in one row": (
        "1, 1, 2, 2, 7, 3, 8, 12, 13, 5, 10, 6, 19, 15, 24\n",
        {},
        "line 1: .*--column",
    ),
    "half and whole": (f"best {B9[:5]}\nfull {B9}\n", {}, "line 2: .*logs and prose"),
    "figures in two objects": (
        '{"in": {"N": 14}, "out": {"E": 19}}',
        {},
        "line 1: .*under a known name",
    ),
    "figures under unknown labels": ("Team,Time\nA,7.9\n", {}, "line 1: .*under a known name"),
    "a listing with no names": ("Options\n3\n1\n1\n0\n11\n1\n0\n", {}, "line 2: .*is not a spin"),
    "under a known name": (f"s = {np.ones(2000, int)}", {}, "under a known name"),
}

# Only a guess could read these.
NOT_READ = {
    "label says octal": (
        (f"N\tOctal code\n14\t{int(B14, 2):o}\n"),
        {},
        "line 2: .*numbers are not read",
    ),
    "length, then runs": (("14 6 2 2 1 1 1 1\n"), {"n": 14}, "line 1: .*but n is 14"),
    "length, energy, run-length": (("14 19 6221111\n"), {}, "line 1: .*--column"),
    "length on the first line": ((f"14\n{S14}\n"), {}, "line 1: .*for runs or hex"),
    "length above the values": (("14\n" + spins(S14, "\n")), {}, "line 1: .*is not a spin"),
    "length and energy above": ((f"14 19\n{B14}\n"), {}, "line 1: .*--column"),
    "energy below": ((f"{S14}\n19\n"), {}, "line 2: .*for runs or hex"),
    "series of spins": (("0\n" + spins(S14, "\n")), {}, "line 1: .*mix 0 and -1"),
    "series with its index": (
        (",0\n" + variables("{},{}\n", B14)),
        {},
        "line 1: .*first cell is empty",
    ),
    "index and value": ((variables("{} {}\n", B14, 1)), {}, "line 2: .*--column"),
    "unknown header over values": (
        ("i,value\n" + variables("{},{}\n", B14)),
        {},
        "line 1: .*under a known name",
    ),
    "thousands with an energy": (('E,run length\n19,"6,221,111"\n'), {}, "line 2: .*thousands"),
    "zeros lost, with an energy": (
        (json.dumps({"L": 14, "E": 19, "bits": B14.lstrip("0")})),
        {},
        "line 1: .*but n is 14",
    ),
    "auxiliary bits, with an energy": (
        ("# Energy: 19\n" + "\n".join(B14 + "00101")),
        {"n": 14},
        "line 2: .*but n is 14",
    ),
    "cell with a remark": (
        (f"N,E,Sequence\n14*,19 (optimal),{B14} (new)\n"),
        {},
        "line 2: .*inner brackets",
    ),
    "two notations": ((f"n,bits,run_length\n14,{B14},6221111\n"), {}, "line 2: .*may each"),
    "key and value": (
        ("key,value\nN,14\nsequence,6221111\nenergy,19\n"),
        {},
        "line 1: .*under a known name",
    ),
    "keys down the side": (("N,14\nEnergy,19\nSequence,6221111\n"), {}, "line 3: .*logs and prose"),
    "labels, then a bare sequence": ((f"N = 14, E = 19  {S14}\n"), {}, "line 1: .*logs and prose"),
    "labelled lines": (
        (f"Length: 14\nBest energy: 19\nBest sequence: {B14}\nTime: 0.31 s\n"),
        {},
        "line 3: .*logs and prose",
    ),
    "colours": ((f"\x1b[32mbest:\x1b[0m {B14}\n"), {}, "line 1: .*logs and prose"),
    "with its correlations": (
        (f"s = [{spins(S14)}];\nC = [0, 1, 0, 1, 0, 1];\n"),
        {},
        "line 1: .*may each",
    ),
    "log": (
        (
            "annealing, seed 12345, 1000 sweeps\nstep 5: E = 47\nstep 90: E = 23\n"
            f"initial: {C14[::-1]}\nresult {S14} 19 5.16\ndone in 3 s\n"
        ),
        {},
        "line 4: .*logs and prose",
    ),
    "log with a table": (
        (f"iter  energy\n10    47\n90    19\n\nBest sequence:\n{S14}\n"),
        {},
        "line 6: .*cells, but the table",
    ),
    "matlab": (
        (
            f">> s\n\ns =\n\n  Columns 1 through 13\n\n  {spins(S14[:13], '  ')}\n\n  Column 14\n\n"
            f"  {spins(S14[13:])}\n\n>> E\n\nE =\n\n    19\n"
        ),
        {},
        "line 9: .*logs and prose",
    ),
    "r": ((f" [1] {spins(S14[:9])}\n[10] {spins(S14[9:])}\n"), {}, "line 1: .*inner brackets"),
    "latex": (
        (
            "\\begin{tabular}{rrl}\n\\hline\n$N$ & $E_{\\min}$ & Run lengths \\\\ \\hline\n"
            "$14^{*}$ & $\\mathbf{19}$ & {\\tt 6221\\allowbreak 111} \\\\\n\\end{tabular}\n"
        ),
        {},
        "line 5: .*cells, but the table",
    ),
    "markdown": (
        ("## Codes\n\n| **N** | **Sequence** |\n|--:|:--|\n| 14 | `6221111` |\n\nSee 2016.\n"),
        {},
        "line 7: .*no whole number",
    ),
    "variables in one line": ((variables("b{}={} ", B14)), {}, "line 1: .*--column"),
    "keys and values, one a word": (
        (f"size 14\nprogram walk\nvalueBest 19\npointBest {B14}\n"),
        {},
        "line 2: .*under a known name",
    ),
    "bits and counts": ((f"{B14} 10\n{C14} 1\n"), {}, "line 1: .*--column"),
    "counts first": ((f"    612 {B14}\n     11 {C14}\n"), {}, "line 1: .*--column"),
    "colon": ((f"{B14}: 612\n{C14}: 11\n"), {}, "line 1: .*--column"),
    "list of tuples": ((str([(B14, 612), (C14, 11)])), {}, "line 1: .*--column"),
    "numbered list": ((f"1. {S14}\n2. {T14}\n"), {}, "line 1: .*any known format"),
    "runs of a log": (
        (f"Run 1: {B14} (E=19)\nRun 2: {C14} (E=19)\n"),
        {},
        "line 1: .*logs and prose",
    ),
    "names": ((f"first {S14}\nsecond {T14}\n"), {}, "line 1: .*logs and prose"),
    "names and figures": (
        ("tabu,14,19,6221111\nexact,14,19,41112221\n"),
        {},
        "line 2: .*logs and prose",
    ),
    "spins and energies": (
        (f"{spins(S14, ',')},19\n{spins(T14, ',')},19\n"),
        {},
        "line 1: .*--column",
    ),
    "lengths and runs": (("14 6 2 2 1 1 1 1\n14 4 1 1 1 2 2 2 1\n"), {}, "line 1: .*--column"),
    "series": ((f"0\n{B14}\n{C14}\n"), {}, "line 1: .*hardly a sequence"),
    "frame": ((f",0\n0,{B14}\n1,{C14}\n"), {}, "line 1: .*first cell is empty"),
    "tidy table": (
        ("run,i,spin\n" + variables("a,{},{}\n", B14) + variables("b,{},{}\n", C14)),
        {},
        "line 2: .*each row has one spin",
    ),
    "missing sequence": (
        ("solver,E,sequence\na,19,6221111\nb,n/a,--\nc,19,41112221\n"),
        {},
        "line 3: .*hardly a sequence",
    ),
    "continuation": (
        ("N    E    sequence\n14   19   6 2 2 1 1 1 1\n          4 1 1 1 2 2 2 1\n"),
        {},
        "line 3: .*cells, but the table",
    ),
    "remarks": (
        ("N\tSequences\n14*\t6 2 2 1 1 1 1, not skew,\n14\t4 1 1 1 2 2 2 1,\n"),
        {},
        "line 2: .*any known format",
    ),
    "paragraphs of values": (
        (spins(S14, "\n") + "\n\n" + spins(T14, "\n")),
        {"n": 14},
        "line 15: .*may part two",
    ),
    "rows of text in npy": ((npy(np.array([(B14, 19), (C14, 19)]))), {}, "line 1: .*--column"),
    "an element for each spin": (
        (
            "<r><seq>{}</seq><seq>{}</seq></r>".format(
                *("".join(f"<s>{sign}1</s>" for sign in s) for s in (S14, T14))
            )
        ),
        {},
        "under a known name",
    ),
    "names to runs": (
        (json.dumps({"first": "6221111", "second": "41112221"})),
        {},
        "line 1: .*under a known name",
    ),
    "pandas split": (
        (json.dumps({"columns": ["E", "seq"], "data": [[19, B14], [19, C14]]})),
        {},
        "line 1: .*under a known name",
    ),
    "counts in a log": (
        (f"1000 shots\ncounts: { {B14: 612, C14: 388} }\ndone\n"),
        {},
        "line 2: .*logs and prose",
    ),
    "two solutions": (
        ("".join("# Objective value = 19\n" + variables("x{} {}\n", b) for b in (B14, C14))),
        {},
        "line 17: .*second value",
    ),
    "no header": ((f"7 3 {B7}\n14 23 {B14}\n"), {}, "line 1: .*--column"),
}

WRONG = {
    "comment": (f"# energy = 19.5 (approx)\n{B14}\n", "energy is 19.5"),
    "negative": (f"# Energy: -19\n{B14}\n", "energy is -19"),
    "comment with no colon": (f"# best energy 23\n{B14}\n", "energy is 23"),
    "after": (f"x = [{spins(S14)}];\nenergy = 23;\n", "energy is 23"),
    "beside": (f"{B14} # E: 23\n", "energy is 23"),
    "objective": ("# Objective value = 38\n" + variables("x[{}] {}\n", B14), "energy is 38"),
    "xml": (f'<r objectiveValue="23"><solution>{B14}</solution></r>', "energy is 23"),
    "json": (json.dumps({"E": 23, "result": {"seq": B14}}), "energy is 23"),
    "json sibling": (json.dumps({"metrics": {"cost": 23}, "seq": B14}), "energy is 23"),
    "header": (f"E(S)\tsequence\n23\t{B14}\n", "energy is 23"),
    "merit factor": (f"MF,sequence\n5.17,{B14}\n", "merit factor is 5.17.*5.15789"),
    "merit factor of a length": (f"N,F_N,sequence\n14,9.5,{B14}\n", "merit factor is 9.5"),
    "peak sidelobe": (f"L: 14 PSL: 1\n{B14}\n", "peak sidelobe is 1.*peak sidelobe 2"),
    "decibels": (f"PSL (dB),sequence\n-22.9,{B14}\n", "peak sidelobe is -22.9"),
    "continuation": (
        "N,E,sequence\n14,15,\n,,6221111\n".replace("14,15,", "14,23,6221111"),
        "energy is 23",
    ),
}


@pytest.mark.parametrize("kind", ONE)
def test_one_sequence(signs, kind):
    content, options = ONE[kind]
    assert signs(content, **options) == [S14]


@pytest.mark.parametrize("kind", TWO)
def test_two_sequences(signs, kind):
    content, options = TWO[kind]
    assert signs(content, **options) == [S14, T14]


@pytest.mark.parametrize("kind", REFUSED | NOT_READ)
def test_a_doubt_is_named(signs, kind):
    content, options, cause = (REFUSED | NOT_READ)[kind]
    with pytest.raises(ValueError, match=cause):
        signs(content, **options)


@pytest.mark.parametrize("kind", WRONG)
def test_a_wrong_figure_warns(signs, kind):
    content, fault = WRONG[kind]
    with pytest.warns(UserWarning, match=fault):
        assert signs(content)[-1] == S14


@pytest.mark.parametrize("first", [0, 1])
def test_the_objective_shows_where_a_sparse_solution_counts_from(signs, first):
    content = "objective value: 6\n" + variables("x_{} {}\n", "0000011001010", first, False)
    assert signs(content, n=13) == ["+++++--++-+-+"]
