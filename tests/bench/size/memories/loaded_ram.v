module loaded_ram (
    input  wire        clk,
    input  wire [7:0]  raddr,
    input  wire [7:0]  waddr,
    input  wire [31:0] wdata,
    input  wire [3:0]  lanes,
    output reg  [31:0] out = 0
);
    reg [31:0] words [0:255];
    integer i, lane;

    initial for (i = 0; i < 256; i = i + 1) words[i] = i * 32'h9e3779b1;

    always @(posedge clk) begin
        for (lane = 0; lane < 4; lane = lane + 1)
            if (lanes[lane]) words[waddr][8 * lane +: 8] <= wdata[8 * lane +: 8];
        out <= words[raddr];
    end
endmodule
