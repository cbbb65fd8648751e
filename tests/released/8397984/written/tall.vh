// Written by labs-rs. Include it inside a module.
// The most significant bit is the first spin. A clear bit is plus, a set bit minus.
localparam LABS_TALL_COUNT = 5;
localparam LABS_TALL_LENGTH = 3;
localparam [2:0] LABS_TALL_CODE_0 = 3'b101;
localparam [2:0] LABS_TALL_CODE_1 = 3'b011;
localparam [2:0] LABS_TALL_CODE_2 = 3'b010;
localparam [2:0] LABS_TALL_CODE_3 = 3'b110;
localparam [2:0] LABS_TALL_CODE_4 = 3'b001;
