module arbiter (
    input clk, rst, input [3:0] valid, input [63:0] data, input ready,
    output offers, output [15:0] word, output [3:0] takes
);
    reg [3:0] mask = 0;
    wire [3:0] asking = |(valid & mask) ? valid & mask : valid;
    wire [3:0] above = {|asking, |asking[2:0], |asking[1:0], asking[0]};
    wire [3:0] grant = above & ~(above << 1);
    wire [1:0] index = {grant[3] | grant[2], grant[3] | grant[1]};
    always @(posedge clk)
        if (rst) mask <= 0;
        else if (offers) mask <= ready ? above << 1 : above;
    assign offers = |valid;
    assign word = data[16 * index +: 16];
    assign takes = ready ? grant : 4'd0;
endmodule
