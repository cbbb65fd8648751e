// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_EQUAL_SPINS_COUNT = 2;
localparam LABS_EQUAL_SPINS_LENGTH = 6;
localparam [5:0] LABS_EQUAL_SPINS_CODE_0 = {
    1'b0,
    1'b0,
    1'b0,
    1'b0,
    1'b0,
    1'b0
};
localparam [5:0] LABS_EQUAL_SPINS_CODE_1 = {
    1'b1,
    1'b1,
    1'b1,
    1'b1,
    1'b1,
    1'b1
};
