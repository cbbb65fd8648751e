// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_LONG_COUNT = 1;
localparam LABS_LONG_LENGTH = 150;
localparam [149:0] LABS_LONG_CODE_0 = {
    64'b1111110000110111001011101010011101100110000100110101010101001100,
    64'b1110011010100111011000000101101100000011001011110001000000000101,
    22'b1011101111101110110001
};
