module registers (
    input  wire       clk,
    input  wire       rst,
    input  wire       wen,
    input  wire [2:0] waddr,
    input  wire [7:0] wdata,
    input  wire [2:0] raddr,
    output wire [7:0] out
);
    wire [7:0] bank [0:7];
    genvar i;

    for (i = 0; i < 8; i = i + 1) begin : entry
        reg [7:0] word = 0;

        always @(posedge clk)
            if (rst) word <= 0;
            else if (wen && waddr == i) word <= wdata;

        assign bank[i] = word;
    end

    assign out = bank[raddr];
endmodule
