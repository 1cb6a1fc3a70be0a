"""The simulator and the HDLs against a model in Python, on netlists that nothing has tidied.

GEMINI_NETLISTS says how many to try.
"""
import os
import random

import harness
from gir import codec, netlists
from sim.clocked import as_csv, from_csv

COUNT = int(os.environ.get("GEMINI_NETLISTS", 120))


def random_case(seed, **details):
    rng = random.Random(seed)
    maker = netlists.RandomMaker(rng, **details)
    for node in rng.sample(maker.module.nodes, 5):
        node.name = maker.string("kept")
    return maker, [[0, int(rng.random() < 0.1),
                    *(netlists.random_value(rng, port.width) for port in maker.module.inputs[2:])]
                   for _ in range(24)]


class RandomNetlists(harness.TestCase):
    def check(self, seed):
        maker, rows = random_case(seed)
        model = netlists.Model(maker.module)
        waves = ["--vcd", "/dev/null"] if seed % 4 == 0 else []
        done = self.call("gemini-sim", "--vectors", "-", *waves,
                         self.write("top.gir", codec.write(maker.design)),
                         input=as_csv(maker, rows))
        self.assertEqual(from_csv(done.stdout), [model.cycle(row) for row in rows])

    def test_outputs_agree(self):
        for seed in range(COUNT):
            with self.subTest(seed=seed):
                self.check(seed)

    def check_target(self, seed, target):
        maker, rows = random_case(seed, reads_clock=False)  # which would be a race
        module, model = maker.module, netlists.Model(maker.module)
        names = [name.decode() for name in maker.design.strings]
        inputs, outputs = ([harness.Port(names[p.name], p.width, p.layout > 0)
                            for p in ports] for ports in (module.inputs, module.outputs))
        self.assert_computes(self.emit(self.write("top.gir", codec.write(maker.design)), target),
                             harness.Bench("top", inputs, outputs, [row[1:] for row in rows]),
                             [model.cycle(row) for row in rows])

    def test_verilog_and_vhdl_agree(self):
        for seed in range(COUNT // 30):
            for target in ("verilog", "vhdl"):
                with self.subTest(target, seed=seed):
                    self.check_target(seed, target)

    def test_a_long_chain_of_multiplexers(self):
        maker = netlists.Maker()
        key = maker.input("key", 16)
        value = maker.const(16, 0)
        for arm in range(3000):
            number = maker.const(16, arm)
            value = maker.node("mux", 16, maker.node("eq", 1, key, number),
                               maker.node("mul", 16, key, number), value)
        maker.output("out", value)
        keys = [0, 7, 2940, 2999, 3000]
        done = self.call("gemini-sim", "--vectors", "-",
                         self.write("top.gir", codec.write(maker.design)),
                         input="\n".join(map(str, ["key", *keys])))
        self.assertEqual(done.stdout.split()[1:], [str(k * k % 65536 * (k < 3000)) for k in keys])
