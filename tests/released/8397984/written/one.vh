// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_ONE_COUNT = 1;
localparam LABS_ONE_LENGTH = 5;
localparam [4:0] LABS_ONE_CODE_0 = 5'b00010;
