module ram (
    input  wire       clk,
    input  wire [6:0] raddr,
    input  wire [6:0] waddr,
    input  wire [7:0] wdata,
    input  wire       wen,
    output reg  [7:0] out = 0
);
    reg [7:0] words [0:127];
    integer i;

    initial for (i = 0; i < 128; i = i + 1) words[i] = 0;

    always @(posedge clk) begin
        if (wen) words[waddr] <= wdata;
        out <= words[raddr];
    end
endmodule
