"""Designs that are right but that a tool would refuse, misread or crawl over if written plainly."""
import re

import harness
from cases import LIBRARY, HdlCase
from gir import codec, netlists


class Verilog(HdlCase):
    def test_a_signed_product_of_over_512_bits(self):
        design = self.lower("module top #(a: bit[300], b: bit[220]) = BitArray.mulSigned #(a, b)")
        bench = harness.Bench("top", "a[300] b[220]", "out[520]", [[2**300 - 3, 2**219 - 1]])
        self.check(design, bench, [[-3 * (2**219 - 1) % 2**520]], targets=["verilog"])

    def test_comparisons_that_cannot_vary(self):
        for test, value in [("a < ((b & 5) & (b & 10))", 0), ("((b | 12) | (a | 3)) < a", 0),
                            ("a >= ((b << 2) << 2)", 1), ("((a & 1) >> 1) <= b", 1)]:
            for level in ("-O0", "-O1"):
                design = self.lower(f"module top #(a: bit[4], b: bit[4]) = {test}", level, "-w")
                bench = harness.Bench("top", "a[4] b[4]", "out", [[3, 15], [9, 0]])
                self.check(design, bench, [[value]] * 2, targets=["verilog"])

    def test_comparisons_that_can_vary_get_no_waiver(self):
        design = self.lower("""module top #(a: bit[80], b: bit[80], c: bit[8], s: bit[8]) =
            #(a + b < a, (c >> s) < (if c = 3 then s else c & 1), 8'u:9 < c * s)""")
        self.assertNotIn("lint_off", self.emit(design, "verilog").read_text())

    def test_zero_bytes_in_a_string(self):
        design = self.lower(r"""
            extern module box <:{A = "\0x\0\0y*)", B = "\0"}:> (d: bit) : bit[64]
            module top (d: bit) = box d""")
        box = self.write("box.v", """module box #(parameter [55:0] A = 1, parameter [7:0] B = 1)
            (input d, output [63:0] out); assign out = {A, B}; endmodule""")
        file = self.emit(design, "verilog")
        self.call("yosys", "-q", "-p", "read_verilog top.v")
        self.assert_computes([box, file], harness.Bench("top", "d", "out[64]", [[0]]),
                             [[int.from_bytes(b"\0x\0\0y*)\0", "big")]])

    def test_the_bench_is_verilog_2005(self):
        design = self.lower("""module top (a: bit[4]) = HW.dff a
            testcase "late" of top = [(sw 4'u:1, sw 4'u:0), (sw 4'u:0, sw 4'u:1)]""")
        self.call("verilator", "--lint-only", "--timing", "--default-language", "1364-2005",
                  self.emit(design, "verilog-tb"))


class Tables(HdlCase):
    def longest_case(self, text):
        return max((case.count("\n") for case in re.findall(r"case \(.*?endcase", text, re.S)),
                   default=0)

    def test_long_selects_and_chains_are_not_one_long_case(self):
        design = self.lower("""
            val bits = Array.fromList (List.tabulate (1500, fn i => sw 3'u:(i * i % 7)))
            module top #(a: bit[11], d: bit[3]) =
                #((unsw bits)[:a:], #[1100; gen i => d + 3'u:(i % 5)][:a:],
                  unsw List.foldl (fn (i, rest) =>
                          sw (if a = 11'u:i then 3'u:(i % 3 + 1) else unsw rest))
                      (sw d) (List.tabulate (1300, fn i => i)))""")
        rows = [[a, 6] for a in (0, 5, 1099, 1100, 1299, 1300, 1499, 1500, 2047)]
        expected = [[(a * a % 7 if a < 1500 else 0) | ((d + a % 5) % 8 if a < 1100 else 0) << 3
                     | (a % 3 + 1 if a < 1300 else d) << 6] for a, d in rows]
        bench = harness.Bench("top", "a[11] d[3]", "out[9]", rows)
        verilog = self.check(design, bench, expected)["verilog"]
        self.assertLess(self.longest_case(verilog), 1030)

    def test_selects_that_share_their_choices_share_an_array(self):
        maker, count = netlists.Maker(), 40
        a, index = maker.input("a", 8), maker.input("index", 6)
        choices = maker.listed([maker.node("add", 8, a, maker.const(8, 3 * i))
                                for i in range(count)])
        maker.output("out", maker.concat([
            maker.node("select", 8, choices, count, maker.node("add", 6, index, maker.const(6, i)))
            for i in range(count)]))
        expected = sum((7 + 3 * (9 + i) if 9 + i < count else 0) << 8 * i for i in range(count))
        bench = harness.Bench("top", "a[8] index[6]", f"out[{8 * count}]", [[7, 9]])
        design = self.write("top.gir", codec.write(maker.design))
        for text in self.check(design, bench, [[expected]]).values():
            self.assertLess(text.count("\n"), 10 * count)


class Vhdl(HdlCase):
    def test_a_ram_of_a_mebibyte(self):
        design = self.lower("""module top #(r: bit[19], w: bit[19], d: bit[32], e: bit) =
            HW.ram <:260000:> #{raddr = r, waddr = w, wdata = d, wen = e}""")
        rows = [[5, 5, 7, 1], [5, 5, 9, 1], [5, 260000, 1, 1], [260000, 0, 0, 0], [0, 0, 0, 0]]
        bench = harness.Bench("top", "clk r[19] w[19] d[32] e", "out[32]", rows)
        self.check(design, bench, [[0], [0], [7], [9], [0]], targets=["vhdl"])

    def test_contents_too_long_to_give_by_address(self):
        design = self.lower("""module top (a: bit[15]) =
            HW.rom <:List.tabulate (20000, fn i =>
                sw 8'u:(if i < 17000 then i % 251 else 9)):> a""")
        bench = harness.Bench("top", "clk a[15]", "out[8]", [[3], [16999], [19999], [20000], [0]])
        self.check(design, bench, [[0], [3], [16999 % 251], [9], [0]], targets=["vhdl"])

    def test_a_black_box_keeps_names_that_only_we_reserve(self):
        design = self.lower("""
            extern module resize <:{integer = 1, string = "s"}:>
                #(std_logic: bit, unsigned: bit[4], work: bit, n1_o: bit) : bit[4]
            module top (a: bit[4]) = resize #(a[:0:], a * a, 'b:0, 'b:1)""")
        box = self.write("box.vhd", LIBRARY + """entity resize is
            generic (integer : natural; string : std.standard.string);
            port (std_logic, work, n1_o : std_ulogic; unsigned : std_logic_vector(3 downto 0);
                  out_1 : out std_logic_vector(3 downto 0)); end;
            architecture a of resize is begin out_1 <= not unsigned; end;""")
        self.assert_computes([box, self.emit(design, "vhdl")],
                             harness.Bench("top", "a[4]", "out[4]", [[3]]), [[6]])


class ClockRoutes(HdlCase):
    """A clock that is a delta cycle late would let the black box see the next cycle's data."""

    PARTS = """
        extern module flop #(c: bit, d: bit) : bit @ 1
        extern module packed (pins: bit[3]) : bit @ 1
        persistent module pair (d: bit) = #[d, HW.clock]
        persistent module swap (p: bit[2]) = #[p[:1:], p[:0:]]
        persistent module twice (p: bit[2]) = swap (swap p)
        persistent module inner (p: bit[2]) = let val c = p[:1:] in flop #(c, p[:0:]) end
    """
    BOXES = LIBRARY + """
        entity flop is port (c, d : std_logic; out_1 : out std_logic := '0'); end;
        architecture a of flop is begin out_1 <= d when rising_edge(c); end;
        """ + LIBRARY + """
        entity packed is port (pins : std_logic_vector(2 downto 0); out_1 : out std_logic := '0');
        end;
        architecture a of packed is begin out_1 <= pins(0) when rising_edge(pins(1)); end;"""

    def test_every_route(self):
        routes = ["packed #[q, clock, 'b:1]", "flop #((pair d)[:1:], q)", "inner #[q, clock]",
                  "flop #((twice (pair (!d)))[:1:], q)", "inner (swap #[clock, q])",
                  "flop #(!((swap #[!clock, d])[:1:]), q)"]
        for level in ("-O0", "-O1"):
            design = self.lower(self.PARTS + f"""module top (d: bit) =
                let val q = HW.untimed (HW.dff d) val clock = HW.clock
                in #[{", ".join(f"HW.untimed ({route})" for route in routes)}] end""", level, "-w")
            bench = harness.Bench("top", "clk d", "out[6]", [[1], [0], [0], [0]])
            self.assert_computes([self.write("boxes.vhd", self.BOXES), self.emit(design, "vhdl")],
                                 bench, [[0], [0], [63], [0]])
