// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_ONE_SPIN_COUNT = 1;
localparam LABS_ONE_SPIN_LENGTH = 1;
localparam [0:0] LABS_ONE_SPIN_CODE_0 = 1'b0;
`define LABS_ONE_SPIN_CODE_0_SIGNS "+"
