module transmitter #(parameter PERIOD = 104) (
    input  wire       clk,
    input  wire       rst,
    input  wire       send,
    input  wire [7:0] data,
    output wire       line,
    output wire       ready
);
    reg [8:0] frame = 9'h1ff;
    reg [3:0] bits_left = 0;
    reg [6:0] timer = 0;

    assign ready = bits_left == 0;
    assign line = frame[0];

    always @(posedge clk)
        if (rst) timer <= 0;
        else if (ready || timer == 0) timer <= PERIOD - 1;
        else timer <= timer - 1;

    always @(posedge clk)
        if (rst) begin
            frame <= 9'h1ff;
            bits_left <= 0;
        end else if (send && ready) begin
            frame <= {data, 1'b0};
            bits_left <= 10;
        end else if (!ready && timer == 0) begin
            frame <= {1'b1, frame[8:1]};
            bits_left <= bits_left - 1;
        end
endmodule

module receiver #(parameter PERIOD = 104) (
    input  wire       clk,
    input  wire       rst,
    input  wire       pin,
    output reg        valid = 0,
    output reg  [7:0] data = 0
);
    localparam IDLE = 0, START = 1, DATA = 2, STOP = 3, BROKEN = 4;

    reg       first = 1, line = 1;
    reg [2:0] state = IDLE;
    reg [2:0] index = 0;
    reg [6:0] timer = 0;

    wire tick = timer == 0;

    always @(posedge clk)
        if (rst) timer <= 0;
        else if (state == IDLE) timer <= PERIOD / 2 - 1;
        else if (tick) timer <= PERIOD - 1;
        else timer <= timer - 1;

    always @(posedge clk)
        if (rst) begin
            {first, line} <= 2'b11;
            state <= IDLE;
            index <= 0;
            valid <= 0;
            data <= 0;
        end else begin
            {first, line} <= {pin, first};
            valid <= state == STOP && tick && line;
            case (state)
                IDLE: if (!line) state <= START;
                START: if (tick) state <= line ? IDLE : DATA;
                DATA: if (tick) begin
                    data <= {line, data[7:1]};
                    index <= index + 1;
                    if (index == 7) state <= STOP;
                end
                STOP: if (tick) state <= line ? IDLE : BROKEN;
                default: if (line) state <= IDLE;
            endcase
        end
endmodule

module uart (
    input  wire        clk,
    input  wire        rst,
    input  wire        rx,
    input  wire        send,
    input  wire [7:0]  data,
    output wire [10:0] out
);
    wire       tx, ready, valid;
    wire [7:0] received;

    transmitter sender (clk, rst, send, data, tx, ready);
    receiver listener (clk, rst, rx, valid, received);

    assign out = {valid, tx, received, ready};
endmodule
