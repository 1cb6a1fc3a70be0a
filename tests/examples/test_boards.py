"""The examples that use an FPGA's own parts: against devices written in Verilog, and through
place and route."""
import re

from driving import EXAMPLES, ExampleCase

PLL = """
module SB_PLL40_CORE #(parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0)
    (input REFERENCECLK, RESETB, BYPASS, output reg PLLOUTGLOBAL = 0, output reg LOCK = 0);
    initial $display("rate %0d", 12000 * (DIVF + 1) / (DIVR + 1) >> DIVQ);
    initial #500 LOCK = 1;
    always #10 PLLOUTGLOBAL = !PLLOUTGLOBAL;
endmodule
"""
# Paints one square, and prints the first lines of a frame from its first pulse on.
MONITOR = """
module monitor;
    reg board = 0;
    wire [2:0] colour;
    wire hsync, vsync;
    vga screen(.board(board), .write(1'b1), .x(7'd5), .y(6'd1), .paint(3'd2),
               .colour(colour), .hsync(hsync), .vsync(vsync));
    always #21 board = !board;
    initial begin
        #1000 @(negedge hsync);
        repeat (12 * 800) begin #10 $write("%0d%0d%0d ", vsync, hsync, colour); #10; end
        $finish;
    end
endmodule
"""
# A device at address 0x50 that holds one byte, and stretches the clock after each byte.
BUS = """
module bus;
    tri1 scl, sda;
    reg clk = 0, valid = 0, pulls_data = 0, pulls_clock = 0;
    reg [9:0] command = 0;
    wire ready, acknowledged;
    wire [7:0] received;
    i2c master(clk, 1'b0, scl, sda, valid, command, ready, received, acknowledged);
    assign sda = pulls_data ? 1'b0 : 1'bz, scl = pulls_clock ? 1'b0 : 1'bz;
    always #1 clk = !clk;

    reg [7:0] heard = 0, stored = 0;
    reg is_address = 0, is_chosen = 0, reads = 0;
    integer bits = 0;
    always @(negedge sda) if (scl) begin $display("start"); bits = 0; is_address = 1; reads = 0; end
    always @(posedge sda) if (scl && $time > 0) $display("stop");
    always @(posedge scl) if ($time > 0) begin
        if (bits < 8) heard = {heard[6:0], sda};
        else if (sda) is_chosen = 0;
        bits = bits + 1;
    end
    always @(negedge scl) begin
        if (bits == 8 && is_address) is_chosen = heard[7:1] == 7'h50;
        else if (bits == 8 && is_chosen && !reads) stored = heard;
        if (bits == 9) begin
            if (is_address) reads = heard[0];
            {bits, is_address} = 0;
        end
        pulls_data = is_chosen && (bits == 8 ? !reads : reads && !stored[7 - bits]);
        if (bits == 0) begin pulls_clock = 1; #300 pulls_clock = 0; end
    end

    task give(input [1:0] tag, input [7:0] payload); begin
        @(negedge clk) {valid, command} = {1'b1, tag, payload};
        @(negedge clk) valid = 0;
        wait (ready) #1 if (tag >= 2) $display("%h %0d", received, acknowledged);
    end endtask
    initial begin
        #20 give(0, 0); give(2, 8'ha0); give(2, 8'h6d);
        give(0, 0); give(2, 8'ha1); give(3, 1); give(3, 0); give(1, 0);
        give(0, 0); give(2, 8'ha2); give(1, 0);
        $finish;
    end
endmodule
"""


class Boards(ExampleCase):
    def in_icarus(self, example, devices, *options):
        verilog = self.emit(self.lower(EXAMPLES / example, "-Werror", *options), "verilog")
        self.call("iverilog", "-o", "run.vvp", self.write("devices.v", devices), verilog)
        return self.call("vvp", "-n", "run.vvp").stdout.splitlines()

    def test_the_screen_shows_the_picture_and_what_was_painted(self):
        def pixel(place):
            y, x = divmod(place, 800)
            square = (x // 8, y // 8)
            colour = 2 if square == (5, 1) else 7 if square[0] == square[1] else square[0] // 10
            return f"1{int(not 656 <= x < 752)}{colour if x < 640 else 0}"

        rate, pixels, *_ = self.in_icarus("vga.gm", PLL + MONITOR)
        self.assertEqual(rate, "rate 25125")
        self.assertEqual(pixels.split()[:12 * 800], [pixel(656 + i) for i in range(12 * 800)])

    def test_the_master_writes_reads_and_finds_no_other_device(self):
        self.assertEqual(self.in_icarus("i2c.gm", BUS, "-D", "busRate=1000000")[:11],
                         ["start", "a0 1", "6d 1", "start", "a1 1", "6d 1", "6d 0", "stop",
                          "start", "a2 0", "stop"])

    def place_and_route(self, name):
        netlist = self.emit(self.lower(EXAMPLES / f"{name}.gm"), "verilog")
        self.call("yosys", "-q", "-p", f"synth_ice40 -top {name} -json placed.json", netlist)
        log = self.call("nextpnr-ice40", "--hx8k", "--package", "ct256", "--json", "placed.json",
                        "--freq", "26").stderr
        return {kind: int(count) for kind, count in re.findall(r"(\w+): +(\d+)/ *\d+ ", log)}

    def test_the_screen_needs_no_wrapper(self):
        used = self.place_and_route("vga")
        self.assertEqual((used["ICESTORM_PLL"], used["ICESTORM_RAM"]), (1, 6))

    def test_the_master_needs_no_wrapper(self):
        self.assertEqual(self.place_and_route("i2c")["SB_IO"], 25)
