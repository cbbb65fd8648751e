// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_2_MYTARGET_CODES_COUNT = 2;
localparam LABS_2_MYTARGET_CODES_LENGTH = 7;
localparam [6:0] LABS_2_MYTARGET_CODES_CODE_0 = 7'b0001101;
localparam [6:0] LABS_2_MYTARGET_CODES_CODE_1 = 7'b1011111;
