module dual_port_ram (
    input  wire        aclk,
    input  wire        bclk,
    input  wire        awen,
    input  wire [9:0]  aaddr,
    input  wire [15:0] adata,
    input  wire        bwen,
    input  wire [9:0]  baddr,
    input  wire [15:0] bdata,
    output wire [31:0] out
);
    reg [15:0] words [0:1023];
    reg [15:0] a = 0, b = 0;
    integer i;

    initial for (i = 0; i < 1024; i = i + 1) words[i] = 0;

    always @(posedge aclk)
        if (awen) words[aaddr] <= adata;
        else a <= words[aaddr];

    always @(posedge bclk)
        if (bwen) words[baddr] <= bdata;
        else b <= words[baddr];

    assign out = {b, a};
endmodule
