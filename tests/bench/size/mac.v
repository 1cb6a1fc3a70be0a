module mac (
    input  wire              clk,
    input  wire              rst,
    input  wire              clear,
    input  wire signed [7:0] a,
    input  wire signed [7:0] b,
    output wire       [23:0] out
);
    reg signed [15:0] product = 0;
    reg signed [23:0] total = 0;

    always @(posedge clk) begin
        product <= a * b;
        if (rst || clear) total <= 0;
        else total <= total + product;
    end

    assign out = total;
endmodule
