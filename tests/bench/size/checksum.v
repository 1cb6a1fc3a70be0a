module checksum (
    input  wire        clk,
    input  wire        rst,
    input  wire        valid,
    input  wire [7:0]  data,
    output reg  [15:0] out = 16'hffff
);
    reg [15:0] next;
    integer i;

    always @* begin
        next = out;
        for (i = 0; i < 8; i = i + 1)
            next = (next >> 1) ^ ({16{next[0] ^ data[i]}} & 16'ha001);
    end

    always @(posedge clk)
        if (rst) out <= 16'hffff;
        else if (valid) out <= next;
endmodule
