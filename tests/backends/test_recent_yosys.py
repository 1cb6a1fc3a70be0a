"""Our Verilog, JSON and both BLIFs in a recent Yosys: the WebAssembly build from npm."""
import json
import random
import shutil
from pathlib import Path

import harness
from harness import proofs

PACKAGE = "@yowasp/yosys"
TARGETS = ("verilog", "json", "blif", "blif-yosys")
DESIGN = """
extern module box <: {BY = 3} :> (x: bit[8]) : bit[8]
persistent module total #(add: bit, x: bit[8]) =
    let val rec sum : bit[8] = HW.reg #(8'u:5, if add then sum + x else sum) in sum end
module m #(add: bit, a: bit[8], b: bit[3]) =
    #[total #(add, a), HW.ram <:6:> #{raddr = b, waddr = !b, wdata = a, wen = add},
      HW.rom <:List.tabulate (5, fn i => sw 8'u:(7 * i + 1)):> b, a >>> b, #[a, !a, a * a][:b:],
      box a]
"""
BOX = "module box #(parameter BY = 0) (input [7:0] x, output [7:0] out);\n" \
      "assign out = x * BY; endmodule\n"


def outputs(rows):
    total, words, read, entry = 5, [0] * 8, 0, 0
    for reset, add, a, b in rows:
        parts = [total, read, entry, a - (a >> 7 << 8) >> b, [a, ~a, a * a, *[0] * 5][b], 3 * a]
        yield [sum(part % 256 << 8 * i for i, part in enumerate(parts))]
        total = 5 if reset else total + a * add
        read, entry = words[b], 7 * b + 1 if b < 5 else 0
        if add and 7 - b < 6:
            words[7 - b] = a


class RecentYosys(harness.TestCase):
    def package(self):
        folders = [harness.commands.NODE_MODULES]
        if shutil.which("npm") and not (folders[0] / PACKAGE).is_dir():
            folders.append(Path(self.call("npm", "root", "--global").stdout.strip()))
        if not (folders[-1] / PACKAGE).is_dir():
            harness.skip(f"{PACKAGE}, from npm, is not installed")
        return folders[-1] / PACKAGE

    def test_it_reads_what_we_mean(self):
        design = self.lower(DESIGN)
        self.write("box.v", BOX)
        scripts = []
        for target in TARGETS:
            file = self.emit(design, target)
            scripts.append(f"{proofs.READERS[file.suffix]} {file.name}; read_verilog box.v; "
                           "hierarchy -check -top top; proc; flatten; opt_clean; memory -nordff; "
                           "opt_clean -purge; check -assert; splitnets -driver; "
                           f"write_verilog -noattr {target}.read.v")
        fifo = self.emit(self.lower(harness.ROOT / "examples/fifo.gm"), "blif-yosys")
        scripts.append(f"read_blif -wideports {fifo.name}; synth_ice40 -run :map_ffram; "
                       "select -assert-count 1 t:SB_RAM40_4K; select -assert-any t:$alu")
        self.call("node", Path(__file__).with_name("recent_yosys.mjs"), self.package(),
                  json.dumps(scripts))

        chance = random.Random(1)
        rows = [[int(chance.random() < .1), chance.randrange(2), chance.randrange(256),
                 chance.randrange(8)] for _ in range(60)]
        bench = harness.Bench("top", "clk rst add a[8] b[3]", "out[48]", rows)
        for target in TARGETS:
            [table] = harness.simulators.in_icarus([self.work / f"{target}.read.v"], [bench],
                                                   self.work, from_yosys=True)
            self.assertIsNone(bench.difference(table, list(outputs(rows))), target)
