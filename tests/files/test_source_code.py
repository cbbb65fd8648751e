"""Codes as engineers keep them: in C, C++, Rust, Verilog and Python."""

import pytest
from labs_rs import parse, to_text

pytestmark = pytest.mark.filterwarnings("error")

BARKER, REVERSED = "+++++--++-+-+", "+-+-++--+++++"
SYNC = to_text(parse("0x1ACFFC1D", n=32), "signs")


def items(signs, plus="1", minus="-1"):
    return ", ".join(plus if sign == "+" else minus for sign in signs)


HEAD, TAIL, ALL = items(BARKER[:6]), items(BARKER[6:]), items(BARKER)
BACK = items(REVERSED)

ONE = {
    "over lines": f"static const int8_t code[13] = {{\n  {HEAD},\n  {TAIL}\n}};\n",
    "from the first line": f"int barker[] = {{{HEAD},\n  {TAIL},}};\n",
    "brace on its own line": f"const sample_t taps[13] =\n{{\n  {HEAD},\n  {TAIL}\n}};\n",
    "a type of its own": f"chip pn[13] = {{\n  {HEAD},\n  {TAIL}\n}};\n",
    "an attribute": f"const int8_t pn[13] PROGMEM = {{\n  {HEAD},\n  {TAIL}\n}};\n",
    "suffixes": f"const float code[13] = {{{items(BARKER, '+1.0f', '-1.F')}}};",
    "casts": f"int8_t code[] = {{{items(BARKER, '(int8_t) 1', '(signed char)(-1)')}}};",
    "comments": f"int code[] = {{ /* 1, 1,\n 1, */ {HEAD}, // -1, }};\n {TAIL} }};",
    "a remark that begins like a directive": f"code = [\n{HEAD},  # elements 0 to 5\n{TAIL}]\n",
    "bits": f"const uint8_t code[13] = {{\n{items(BARKER, '0u', '1u')}\n}};",
    "bits in hex": f"const uint8_t code[13] = {{{items(BARKER, '0x00', '0x01')}}};",
    "characters": f"""const char code[13] = {{{items(BARKER, "'+'", "'-'")}}};""",
    "adjacent strings": 'const char code[14] =\n  "0000011"\n  "001010";\n',
    "a string with no room for its zero": 'char code[13] = "+++++--" "++-+-+";\n',
    "a macro over lines": f"#define CODE {{ {HEAD}, \\\n  {TAIL} }}\n",
    "a size by name": f"#define LEN (13u)\nconst int code[LEN] = {{{HEAD},\n{TAIL}}};",
    "a whole program": (
        '#include <stdio.h>\n#define UART_BASE 0x40001000UL\nconst char *title = "demo";\n'
        f"static const int barker13[] = {{{HEAD},\n {TAIL}}};\nstatic int buffer[64] = {{0}};\n"
        "const float taps[] = {0.25f, 0.5f, 0.25f};\nint main(void) {\n  float f = 2000;\n"
        "  const int *code = barker13;\n  for (int i = 0; i < 13; i++) {\n    send(1,\n"
        "      -1, 1);\n  }\n  return 0;\n}\n"
    ),
    "c++ with two braces": f"std::array<int, 13> code = {{{{{HEAD},\n {TAIL}}}}};\n",
    "c++ vector": f"const std::vector<double> chips = {{\n{HEAD},\n {TAIL}}};\n",
    "rust": f"pub const CODE: [bool; 13] = [\n  {items(BARKER, 'false', 'true')},\n];\n",
    "rust slice": f"#[used]\nstatic B: &'static [i8] = &[\n{items(BARKER, '1i8', '-1_i8')}\n];\n",
    "rust vector": f"fn main() {{\n  let mut out = [0; 13];\n  let s = vec![{HEAD},\n{TAIL}];\n}}",
    "verilog": "localparam [12:0] BARKER = 13'b0_0000_1100_1010;\n",
    "vhdl": 'CONSTANT PN : STD_LOGIC_VECTOR(12 DOWNTO 0) := B"0_0000_1100_1010";\n',
    "matlab": f"%{{\ncode = [{BACK}];\n%}}\ncode = [{HEAD}, ...\n {TAIL}].';\n",
    "verilog hex": "`define CODE 13'h0CA\n",
    "verilog decimal": "parameter CODE = 13'd202;\n",
    "verilog concatenation": "wire [12:0] code = {5'b00000,\n  8'hCA};\n",
    "verilog module": (
        "module pulse #(parameter N = 13, parameter [N-1:0] PN = 13'b0000011001010)\n"
        "  (input wire clk, output reg q);\n  localparam [15:0] DIVIDER = 16'd1250;\n"
        "  localparam CODE_LEN = 8'd13;\n  localparam [1:0] IDLE = 2'b01;\n"
        "  reg [12:0] shift = 13'b0;\n  always @(posedge clk) q <= shift[0];\nendmodule\n"
    ),
    "python with code in a comment": f"code = [{HEAD},\n {TAIL}]\n#code = [{BACK}]\n",
    "python strings with a type": 'CODE: str = "0000011" + \\\n  "001010"\n',
    "python with a type": f"CODE: list[int] = [\n    {HEAD},\n    {TAIL},\n]\n",
    "python with comments": f"code = [\n    {HEAD},  # first, 1\n    {TAIL},  # rest]\n]\n",
    "python strings": 'CODE = (\n    "0000011"\n    "001010"\n)\nprint(CODE)\n',
    "python strings continued": "CODE = '0000011' \\\n    '001010'\n",
    "numpy": f"import numpy as np\n\ns = np.asarray([{HEAD},\n  {TAIL}], dtype=np.int8)\n",
}
TWO = {
    "c": f"const int8_t codes[2][13] = {{\n  {{{HEAD},\n   {TAIL}}},\n  {{{BACK}}}\n}};\n",
    "two arrays": f"int barker[13] = {{{ALL}}}, my_code[] = {{{BACK}}};\n",
    "strings": f'const char *codes[2] = {{\n  "{BARKER}",\n  "{REVERSED}"\n}};\n',
    "rust": f"const CODES: [[i8; 13]; 2] = [\n  [{ALL}],\n  [{BACK}],\n];\n",
    "verilog memory": "initial begin\n  rom[0] = 13'h00CA;\n  rom[1] = 13'h0A60;\nend\n",
    "python": f"codes = [\n    [{ALL}],  # Barker\n    [{BACK}],\n]\n",
}
WORDS = {
    "a macro": "#define SYNC_CODE 0x1ACFFC1DUL\n#define BASE 0x40001000UL\n",
    "a macro in brackets": "#define ASM ((uint32_t)0x1ACFFC1Du)\n",
    "a binary number": "const SYNC: u32 = 0b0001_1010_1100_1111_1111_1100_0001_1101;\n",
    "bytes": "const uint8_t sync_word[4] = {0x1A, 0xCF,\n  0xFC, 0x1D};\n",
    "half words": "const uint16_t code[] = {0x1ACF, 0xFC1D};\n",
    "python bytes": "SYNC = bytes([0x1A, 0xCF, 0xFC, 0x1D])\n",
}
REFUSED = {
    "a value short": (f"int pn[14] = {{{ALL}}};", {}, "line 1: the declared size is 14.* 13 v"),
    "a value too many": (f"const A: [i8; 12] = [{ALL}];", {}, "declared size is 12"),
    "a short row": (f"int a[2][13] = {{{{{ALL}}}, {{{TAIL}}}}};", {}, "line 1: .*but n is 13"),
    "rows with no braces": (f"int a[2][13] = {{{ALL}, {BACK}}};", {}, "size is 13.* 26 values"),
    "a short string": (f'char code[15] = "{BARKER}";', {}, "declared size is 15"),
    "a narrow literal": ("localparam [13:0] CODE = 13'h0CA;", {}, "declared size is 14"),
    "a literal that overflows": ("parameter CODE = 7'hCA;", {}, "do not make 7 bits"),
    "a short std::array": (f"std::array<int, 14> a = {{{ALL}}};", {}, "declared size is 14"),
    "a row too few": (f"int a[2][13] = {{{{{ALL}}}}};", {}, "has 1 rows"),
    "set twice": (f"code = [{ALL}]\ncode += [{BACK}]\n", {}, "line 2: code is set more than once"),
    "arguments of a call": (f"mode = 'a'\nrun(\n  taps=[{ALL}],\n)\n", {}, "no sequence"),
    "cut short": (f"int code[] = {{{HEAD},\n{TAIL},\n", {}, "cut short"),
    "macros for values": ("int code[] = {1, 1, 1,\n M, 1};", {}, "line 1: .*literals alone"),
    "other numbers": ("#define GAIN -1\nconst int pins[] = {2, 3, 4};", {}, "no sequence"),
    "no comma": ("int code[] = {1, 1, 1\n -1, 1};", {}, "line 1: .*literals alone"),
    "a second array cut short": (
        f"int a[] = {{{ALL}}};\nint b[] = {{{BACK},",
        {},
        "line 1: .*may each",
    ),
    "another size for a word": ("#define BUF_SIZE 64\n#define CODE 0x1ACFFC1D\n", {}, "give n"),
    "a condition": (
        f"int code[] = {{{HEAD},\n#if A\n{TAIL}\n#endif\n}};",
        {},
        "line 1: .*literals alone",
    ),
    "bytes with no length": (WORDS["bytes"], {}, "give n"),
    "bytes that are too many": (WORDS["bytes"], {"n": 16}, "4 words of 8 bits do not make"),
    "padding at either end": ("uint8_t code[] = {0x06, 0x50};", {"n": 13}, "hex or hex-right"),
    "two numbers": ("#define ASM 0x1ACFFC1D\n#define POLY 0x1021\n", {"n": 32}, "ASM.*--column"),
}

# These are more than literals under one name.
NOT_READ = {
    "a struct": (
        (f'const struct pulse p = {{ .name = "b", .len = 13, .chips = {{{ALL}}} }};'),
        {},
        "line 1: .*literals alone",
    ),
    "c++": (
        (f"constexpr std::array<int, 13> kCode{{{HEAD},\n {TAIL}}};\n"),
        {},
        "line 1: .*logs and prose",
    ),
    "structs": (
        (f"const pulse_t all[2] = {{\n  {{13, {{{ALL}}}}},\n  {{13, {{{BACK}}}}}\n}};\n"),
        {},
        "line 1: .*literals alone",
    ),
    "systemverilog": (
        ("logic [12:0] codes [0:1] = '{13'h00CA,\n 13'b0101001100000};\n"),
        {},
        "line 1: .*literals alone",
    ),
    "names of other things": (
        (f"int ref_code[] = {{{ALL}}};\nint pn_len13[] = {{{BACK}}};\n"),
        {},
        "line 1: .*may each",
    ),
    "notes with a snippet": (
        (f"sequence: {BARKER}\n```c\nint code[] = {{{BACK}}};\n```\n"),
        {},
        "line 1: .*logs and prose",
    ),
    "pointers to them": (
        (f"int a[] = {{{ALL}}}, b[] = {{{BACK}}};\nint *codes[] = {{a, b}};\n"),
        {},
        "line 1: .*may each",
    ),
    "python dictionary": (
        (f'up: list[int] = [{ALL}]\nmore = {{\n  "down": [{BACK}],\n}}\n'),
        {},
        "line 1: .*may each",
    ),
    "a byte string": (('SYNC = b"\\x1a\\xcf\\xfc\\x1d"\n'), {"n": 32}, "under a known name"),
    "bytes in a line of text": (
        ("sequence: 0x1A 0xCF 0xFC 0x1D\n"),
        {"n": 32},
        "line 1: .*logs and prose",
    ),
}


@pytest.mark.parametrize("kind", ONE)
def test_one_code(signs, kind):
    assert signs(ONE[kind]) == [BARKER]


@pytest.mark.parametrize("kind", TWO)
def test_two_codes(signs, kind):
    assert signs(TWO[kind]) == [BARKER, REVERSED]


@pytest.mark.parametrize("kind", WORDS)
def test_a_word_of_n_bits(signs, kind):
    assert signs(WORDS[kind], n=32) == [SYNC]


@pytest.mark.parametrize("kind", REFUSED | NOT_READ)
def test_a_doubt_is_named(signs, kind):
    content, options, cause = (REFUSED | NOT_READ)[kind]
    with pytest.raises(ValueError, match=cause):
        signs(content, **options)


def test_words_as_wide_as_n_are_a_code_each(signs):
    assert signs("uint16_t codes[] = {0xCA, 0xA60};", n=13) == [BARKER, REVERSED]


def test_format_and_column_settle_the_doubts(signs):
    assert signs("uint8_t code[] = {0x06, 0x50};", n=13, format="hex-right") == [BARKER]
    assert signs(REFUSED["two numbers"][0], n=32, column="ASM") == [SYNC]


def test_only_a_figure_right_below_the_code_is_checked(signs):
    assert signs(f"int energy = 3;\n/* energy = 10 */\n{TWO['c']}\nE = 7;") == [BARKER, REVERSED]
    with pytest.warns(UserWarning, match="line 2: the stated energy is 10"):
        signs(f"{TWO['c']}energy = 10;")
