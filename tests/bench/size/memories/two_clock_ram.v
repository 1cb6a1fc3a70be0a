module two_clock_ram (
    input  wire        wclk,
    input  wire        rclk,
    input  wire        wen,
    input  wire [7:0]  waddr,
    input  wire [15:0] wdata,
    input  wire [7:0]  raddr,
    output reg  [15:0] out = 0
);
    reg [15:0] words [0:255];
    integer i;

    initial for (i = 0; i < 256; i = i + 1) words[i] = 0;

    always @(posedge wclk)
        if (wen) words[waddr] <= wdata;

    always @(posedge rclk)
        out <= words[raddr];
endmodule
