// The bench of queue.gm, for the Verilog that is emitted from it with --split-ports.
module bench;
    parameter CYCLES = 1000;
    reg clk = 0, push, pop;
    reg [15:0] data;
    wire empty, full;
    wire [15:0] oldest;
    integer pushed = 0, popped = 0, fill;

    queue dut (.clk(clk), .rst(1'b0), .push(push), .data(data), .pop(pop), .empty(empty),
               .full(full), .oldest(oldest));

    initial begin
        repeat (CYCLES) begin
            push = $random;
            pop = $random;
            data = pushed * 7;
            fill = pushed - popped;
            #1;
            if (empty !== (fill == 0) || full !== (fill == 16) ||
                (fill != 0 && oldest !== popped * 7 % 65536)) begin
                $display("FAIL");
                $finish;
            end
            if (fill != 16) pushed = pushed + push;
            if (fill != 0) popped = popped + pop;
            clk = 1;
            #1 clk = 0;
        end
        $display("PASS");
    end
endmodule
