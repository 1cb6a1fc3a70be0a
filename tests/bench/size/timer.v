module timer (
    input  wire        clk,
    input  wire        rst,
    input  wire        load,
    input  wire [23:0] value,
    input  wire        enable,
    output wire        out
);
    reg [23:0] count = 0;

    always @(posedge clk)
        if (rst) count <= 0;
        else if (load) count <= value;
        else if (enable && count != 0) count <= count - 1;

    assign out = count == 0;
endmodule
