"""The smaller examples against models in Python and published vectors."""
import collections
import itertools
import math
import random

from driving import EXAMPLES, ExampleCase


class Small(ExampleCase):
    def test_adder(self):
        chance = random.Random(1)
        rows = [[chance.getrandbits(40), chance.getrandbits(40)] for _ in range(50)]
        bench = self.bench("adder.gm", "a[40] b[40]", "out[41]", rows, "-D", "width=40")
        self.assert_everywhere(bench, [[a + b] for a, b in rows])

    def test_counter(self):
        chance = random.Random(1)
        rows = [[int(chance.random() < 0.03), chance.getrandbits(1)] for _ in range(200)]
        counts = itertools.accumulate(rows[:-1], lambda n, row: 0 if row[0] else (n + row[1]) % 10,
                                      initial=0)
        bench = self.bench("counter.gm", "clk rst enable", "out[4]", rows)
        self.assert_everywhere(bench, [[count] for count in counts])

    def test_blinker(self):
        bench = self.bench("blinker.gm", "clk rst", "out", [[0]] * 80, "-D", "width=5")
        self.assert_everywhere(bench, [[cycle // 16 % 2] for cycle in range(80)])


class Fifo(ExampleCase):
    def check(self, depth, cycles):
        chance = random.Random(depth)
        # Pushes and pops prevail in turn, so that the queue both fills and empties.
        rates = [0.85 if cycle // (3 * depth + 5) % 2 == 0 else 0.15 for cycle in range(cycles)]
        rows = [[int(cycle == cycles * 3 // 4), int(chance.random() < rate), chance.getrandbits(12),
                 int(chance.random() > rate)] for cycle, rate in enumerate(rates)]
        bench = self.bench("fifo.gm", "clk rst push data[12] pop", "empty full oldest[12]", rows,
                           "-D", f"depth={depth}", "-D", "width=12")
        actual = self.simulate(bench)
        queue, popped = collections.deque(), None
        for cycle, (reset, push, word, pop) in enumerate(rows):
            empty, full, oldest = actual[cycle]
            self.assertEqual((empty, full), (not queue, len(queue) == depth), cycle)
            self.assertIn(popped, (None, oldest), cycle)
            popped = queue.popleft() if pop and not empty else None
            queue.extend([word] if push and not full else [])
            if reset:
                queue.clear()
        self.assertEqual({row[:2] for row in actual} - {(0, 0)}, {(1, 0), (0, 1)})
        return bench, actual

    def test_is_a_queue(self):
        for depth in (1, 2, 256):
            self.check(depth, 3000)
        self.assert_same_in_hdl(*self.check(16, 300))

    def test_is_block_ram(self):
        verilog = self.emit(self.lower(EXAMPLES / "fifo.gm"), "verilog")
        self.call("yosys", "-q", "-p", "synth_ice40 -run :map_ffram; "
                  "select -assert-count 1 t:SB_RAM40_4K", verilog)

    def test_refuses_an_odd_depth(self):
        self.assertIn("power of two", self.refusal("fifo.gm", "-D", "depth=12"))


class Uart(ExampleCase):
    def uart(self, period, rows):
        return self.bench("uart.gm", "clk rst rx send data[8]", "ready received[8] tx valid", rows,
                          "-D", f"clockRate={period * 9600}", "-D", "baudRate=9600")

    @staticmethod
    def frame(byte, stop=1):
        return [0, *(byte >> i & 1 for i in range(8)), stop]

    def received(self, period, line):
        bench = self.uart(period, [[0, level, 0, 0] for level in line + [1] * 2 * period])
        return [byte for _, byte, _, valid in self.simulate(bench) if valid]

    def test_sends(self):
        chance = random.Random(1)
        for period in (4, 7, 104):
            rows = [[0, 1, int(chance.random() < 0.3), chance.getrandbits(8)]
                    for _ in range(60 * period)]
            line, expected = [], []
            for _, _, send, byte in rows:
                expected.append((int(not line), 0, line[0] if line else 1, 0))
                starts = send and not line
                line = [b for b in self.frame(byte) for _ in range(period)] if starts else line[1:]
            self.assert_simulates(self.uart(period, rows), expected)

    def test_receives_every_byte_from_a_clock_that_is_off(self):
        bits = [1] + [bit for byte in range(256) for bit in self.frame(byte)]
        for period, speed in ((4, 1), (5, 1), (16, 0.97), (16, 1.03)):
            length = period * speed
            line = [bits[int(cycle / length)] for cycle in range(int(len(bits) * length))]
            self.assertEqual(self.received(period, line), list(range(256)), (period, speed))

    def test_ignores_a_glitch_a_bad_frame_and_a_break(self):
        bits = [1] * 12 + self.frame(0x55, stop=0) + [0] * 25 + [1] + self.frame(0xC3)
        line = [1, 0, 0] + [bit for bit in bits for _ in range(8)]
        self.assertEqual(self.received(8, line), [0xC3])

    def test_both_directions_at_once_in_hdl(self):
        line = [bit for bit in [1, *self.frame(0x96), *self.frame(0x01), 1] for _ in range(5)]
        bench = self.uart(5, [[0, level, 1, cycle] for cycle, level in enumerate(line)])
        self.assert_same_in_hdl(bench, self.simulate(bench))


class Fir(ExampleCase):
    def filtered(self, taps, cutoff):
        def sinc(x):
            return math.sin(math.pi * x) / (math.pi * x) if x else 1

        shape = [sinc(2 * cutoff * (n - (taps - 1) / 2))
                 * (0.54 - 0.46 * math.cos(2 * math.pi * n / (taps - 1))) for n in range(taps)]
        weights = [round(1024 * x / sum(shape)) for x in shape]
        width = 8 + sum(map(abs, weights)).bit_length()
        chance = random.Random(taps)
        # The signs of the weights make the largest output that there can be.
        samples = [127 if weight < 0 else -128 for weight in weights]
        samples += [chance.randrange(-128, 128) for _ in range(100)]
        sums = [sum(w * x for w, x in zip(weights, samples[:n][::-1])) for n in range(len(samples))]
        self.assertLessEqual(max(map(abs, sums)), 2**(width - 1))
        bench = self.bench("fir.gm", "clk rst sample[8]", f"out[{width}]",
                           [[0, x % 256] for x in samples],
                           "-D", f"taps={taps}", "-D", f"cutoff={cutoff}")
        return bench, [[y % 2**width] for y in sums]

    def test_is_a_convolution(self):
        self.assert_everywhere(*self.filtered(15, 0.125))
        self.assert_simulates(*self.filtered(32, 0.3))


class Aes(ExampleCase):
    # FIPS-197 appendices B and C.1, then SP 800-38A section F.1.1, then the zero key and block.
    KEY = 0x2b7e151628aed2a6abf7158809cf4f3c
    VECTORS = [
        (KEY, 0x3243f6a8885a308d313198a2e0370734, 0x3925841d02dc09fbdc118597196a0b32),
        (0x000102030405060708090a0b0c0d0e0f, 0x00112233445566778899aabbccddeeff,
         0x69c4e0d86a7b0430d8cdb78070b4c55a),
        (KEY, 0x6bc1bee22e409f96e93d7e117393172a, 0x3ad77bb40d7a3660a89ecaf32466ef97),
        (KEY, 0xae2d8a571e03ac9c9eb76fac45af8e51, 0xf5d3d58503b9699de785895a96fdbaaf),
        (KEY, 0x30c81c46a35ce411e5fbc1191a0a52ef, 0x43b1cd7f598ece23881b00e3ed030688),
        (KEY, 0xf69f2445df4f9b17ad2b417be66c3710, 0x7b0c785e27e8ad3f8223207104725dd4),
        (0, 0, 0x66e94bd4ef8a2c3b884cfa59ca342b2e)]

    def test_published_vectors_back_to_back(self):
        rows = [[1, key, block] for key, block, _ in self.VECTORS] + [[0, 1, 2]] * 11
        bench = self.bench("aes.gm", "clk start key[128] plaintext[128]", "ciphertext[128] valid",
                           rows)
        results = [[ciphertext, 1] for _, _, ciphertext in self.VECTORS]
        self.assert_simulates(bench, [[0, 0]] * 10 + results + [[0, 0]])

    def test_a_wrong_latency_is_refused(self):
        text = (EXAMPLES / "aes.gm").read_text()
        wrong = self.write("aes.gm", text.replace("block @ 10", "block @ 9"))
        self.assertIn("@ 10", self.call("gemini-lower", wrong, status=1).stderr)


class Iscas(ExampleCase):
    GATES = {"AND": all, "OR": any, "XOR": lambda pins: sum(pins) % 2,
             "NAND": lambda pins: not all(pins), "NOR": lambda pins: not any(pins),
             "XNOR": lambda pins: 1 - sum(pins) % 2,
             "NOT": lambda pins: not pins[0], "BUF": any, "BUFF": any}

    def generated(self, seed, size, flop_count):
        chance = random.Random(seed)
        inputs, flops = [f"G{i}" for i in range(9)], [f"q[{i}]" for i in range(flop_count)]
        nets, gates = inputs + flops, []
        for name in map(str, range(size)):
            kind = chance.choice([*self.GATES, "XOR", "XNOR"])
            count = 1 if kind in ("NOT", "BUF", "BUFF") else chance.choice([2, 2, 2, 3, 5])
            gates.append((name, kind, chance.sample(nets, count)))
            nets.append(name)
        feeds = {flop: chance.choice(nets) for flop in flops}
        outputs = [inputs[0], *chance.sample(nets, 15), *nets[-8:]]

        lines = [f"{name}{chance.choice(['=', ' = '])}{chance.choice([kind, kind.lower()])}"
                 f"({chance.choice([',', ' , ']).join(pins)}){chance.choice(['', '  # a = (b'])}"
                 for name, kind, pins in gates + [(q, "DFF", [d]) for q, d in feeds.items()]]
        chance.shuffle(lines)
        ports = [f"INPUT({name})" for name in inputs] + [f"OUTPUT( {name} )" for name in outputs]
        path = self.write("made.bench", "\r\n".join(["# made up", "", *ports, *lines]))

        words, state, expected = [chance.getrandbits(9) for _ in range(40)], {}, []
        for word in words:
            value = {name: word >> i & 1 for i, name in enumerate(inputs)}
            value.update({flop: state.get(flop, 0) for flop in flops})
            for name, kind, pins in gates:
                value[name] = int(self.GATES[kind]([value[pin] for pin in pins]))
            state = {flop: value[feed] for flop, feed in feeds.items()}
            expected.append([sum(value[name] << i for i, name in enumerate(outputs))])
        bench = self.bench("iscas.gm", "clk rst inputs[9]" if flops else "inputs[9]", "out[24]",
                           [[0, word] if flops else [word] for word in words],
                           "-D", f'netlist="{path}"')
        return bench, expected

    def test_generated_netlists(self):
        self.assert_everywhere(*self.generated(1, 150, 12))
        self.assert_simulates(*self.generated(2, 300, 0))
        self.assert_simulates(*self.generated(3, 3000, 200))

    def test_bad_netlists(self):
        for gates, reason in [("y = AND(a, b)", "nothing drives `b`"),
                              ("y = NOT(a)\ny = BUF(a)", "`y` has two drivers"),
                              ("y = MAJ(a, a, a)", "no MAJ gate"),
                              ("y = NOT(a, a)", "no NOT gate has 2 inputs"),
                              ("y = NOT a", "cannot read the line `y = NOT a`"),
                              ("y = AND(a, z)\nz = NOT(y)", "loop")]:
            path = self.write("bad.bench", f"INPUT(a)\nOUTPUT(y)\n{gates}\n")
            self.assertIn(reason, self.refusal("iscas.gm", "-D", f'netlist="{path}"'))
