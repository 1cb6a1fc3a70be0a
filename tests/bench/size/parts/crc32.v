module crc32 (input clk, rst, clear, valid, input [7:0] data, output [31:0] out);
    reg [31:0] state = 32'hffffffff, next;
    integer i;
    always @* begin
        next = state ^ data;
        for (i = 0; i < 8; i = i + 1) next = next >> 1 ^ (next[0] ? 32'hedb88320 : 32'd0);
    end
    always @(posedge clk)
        if (rst || clear) state <= 32'hffffffff;
        else if (valid) state <= next;
    assign out = ~state;
endmodule
