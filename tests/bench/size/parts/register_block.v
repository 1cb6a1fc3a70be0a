module register_block (
    input clk, rst, valid, write, input [3:0] address, input [31:0] data, input [3:0] lanes,
    input [7:0] level, input [3:0] events,
    output [31:0] word, output reg [31:0] control = 0, output reg [15:0] divisor = 104
);
    reg [3:0] flags = 0;
    wire [1:0] at = address[3:2];
    wire [3:0] strobes = valid && write ? lanes : 4'd0;
    integer i;
    always @(posedge clk)
        if (rst) {control, divisor, flags} <= {32'd0, 16'd104, 4'd0};
        else begin
            for (i = 0; i < 4; i = i + 1)
                if (at == 0 && strobes[i]) control[8 * i +: 8] <= data[8 * i +: 8];
            for (i = 0; i < 2; i = i + 1)
                if (at == 1 && strobes[i]) divisor[8 * i +: 8] <= data[8 * i +: 8];
            flags <= flags & ~(at == 3 && strobes[0] ? data[3:0] : 4'd0) | events;
        end
    assign word = at == 0 ? control : at == 1 ? divisor : at == 2 ? level : flags;
endmodule
