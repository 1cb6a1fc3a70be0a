module fifo (
    input  wire       clk,
    input  wire       rst,
    input  wire       push,
    input  wire [7:0] data,
    input  wire       pop,
    output wire [9:0] out
);
    reg [7:0] words [0:255];
    reg [7:0] oldest = 0;
    reg [8:0] head = 0, tail = 0;
    integer i;

    wire empty = head == tail;
    wire full = head == {~tail[8], tail[7:0]};

    initial for (i = 0; i < 256; i = i + 1) words[i] = 0;

    always @(posedge clk) begin
        if (push && !full) words[tail[7:0]] <= data;
        oldest <= words[head[7:0]];
    end

    always @(posedge clk)
        if (rst) begin
            head <= 0;
            tail <= 0;
        end else begin
            if (push && !full) tail <= tail + 1;
            if (pop && !empty) head <= head + 1;
        end

    assign out = {oldest, full, empty};
endmodule
