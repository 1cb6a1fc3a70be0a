module skid (
    input clk, rst, valid, input [31:0] data, input ready,
    output offers, output [31:0] word, output takes
);
    reg full = 0;
    reg [31:0] caught = 0;
    always @(posedge clk) full <= !rst && offers && !ready;
    always @(posedge clk) if (takes) caught <= data;
    assign offers = full || valid;
    assign word = full ? caught : data;
    assign takes = !full;
endmodule
