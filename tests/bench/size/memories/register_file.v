module register_file (
    input  wire        clk,
    input  wire [4:0]  a,
    input  wire [4:0]  b,
    input  wire        wen,
    input  wire [4:0]  waddr,
    input  wire [31:0] wdata,
    output wire [63:0] out
);
    reg [31:0] words [0:31];
    integer i;

    initial for (i = 0; i < 32; i = i + 1) words[i] = 0;

    always @(posedge clk)
        if (wen) words[waddr] <= wdata;

    assign out = {words[b], words[a]};
endmodule
