module two_clock_queue (
    input wclk, rclk, valid, input [15:0] data, input ready,
    output reg offers = 0, output reg [15:0] word = 0, output takes
);
    reg [15:0] ram [0:255];
    reg [8:0] head = 0, head_gray = 0, head_1 = 0, head_2 = 0;
    reg [8:0] tail = 0, tail_gray = 0, tail_1 = 0, tail_2 = 0;
    wire [8:0] next_head = head + 1, next_tail = tail + 1;
    wire empty = head_gray == tail_2, moves = ready || !offers;
    assign takes = tail_gray != {~head_2[8:7], head_2[6:0]};
    always @(posedge wclk) begin
        {head_2, head_1} <= {head_1, head_gray};
        if (valid && takes) begin
            ram[tail[7:0]] <= data;
            tail <= next_tail;
            tail_gray <= next_tail ^ next_tail >> 1;
        end
    end
    always @(posedge rclk) begin
        {tail_2, tail_1} <= {tail_1, tail_gray};
        if (moves) offers <= !empty;
        if (moves && !empty) begin
            word <= ram[head[7:0]];
            head <= next_head;
            head_gray <= next_head ^ next_head >> 1;
        end
    end
endmodule
