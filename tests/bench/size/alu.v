module alu (
    input  wire [2:0]  op,
    input  wire [15:0] a,
    input  wire [15:0] b,
    output reg  [15:0] out
);
    always @*
        case (op)
            0: out = a + b;
            1: out = a - b;
            2: out = a & b;
            3: out = a | b;
            4: out = a ^ b;
            5: out = a << b[3:0];
            6: out = $signed(a) >>> b[3:0];
            default: out = {15'd0, $signed(a) < $signed(b)};
        endcase
endmodule
