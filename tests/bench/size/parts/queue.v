module queue (
    input clk, rst, valid, input [15:0] data, input ready,
    output reg offers = 0, output reg [15:0] word = 0, output takes
);
    reg [15:0] ram [0:255];
    reg [8:0] head = 0, tail = 0;
    wire empty = head == tail, moves = ready || !offers;
    assign takes = tail != {!head[8], head[7:0]};
    always @(posedge clk) begin
        if (valid && takes) ram[tail[7:0]] <= data;
        if (moves && !empty) word <= ram[head[7:0]];
    end
    always @(posedge clk)
        if (rst) {head, tail, offers} <= 0;
        else begin
            if (valid && takes) tail <= tail + 1;
            if (moves && !empty) head <= head + 1;
            if (moves) offers <= !empty;
        end
endmodule
