// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_SINGLE_SPINS_COUNT = 3;
localparam LABS_SINGLE_SPINS_LENGTH = 1;
localparam [0:0] LABS_SINGLE_SPINS_CODE_0 = 1'b0;
`define LABS_SINGLE_SPINS_CODE_0_SIGNS "+"
localparam [0:0] LABS_SINGLE_SPINS_CODE_1 = 1'b1;
`define LABS_SINGLE_SPINS_CODE_1_SIGNS "-"
localparam [0:0] LABS_SINGLE_SPINS_CODE_2 = 1'b0;
`define LABS_SINGLE_SPINS_CODE_2_SIGNS "+"
