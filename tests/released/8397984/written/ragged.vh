// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_RAGGED_COUNT = 4;
localparam [3:0] LABS_RAGGED_CODE_0 = 4'b0001;
localparam [0:0] LABS_RAGGED_CODE_1 = 1'b0;
`define LABS_RAGGED_CODE_1_SIGNS "+"
localparam [6:0] LABS_RAGGED_CODE_2 = 7'b0010110;
localparam [1:0] LABS_RAGGED_CODE_3 = {
    1'b1,
    1'b1
};
