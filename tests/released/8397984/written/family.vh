// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_FAMILY_COUNT = 3;
localparam LABS_FAMILY_LENGTH = 40;
localparam [39:0] LABS_FAMILY_CODE_0 = 40'b0111001100100100110011111001000010001010;
localparam [39:0] LABS_FAMILY_CODE_1 = 40'b0100000111010110100101000101011100111000;
localparam [39:0] LABS_FAMILY_CODE_2 = 40'b0111011001111111001101111011000001111100;
