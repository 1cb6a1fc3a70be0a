"""gemini-sim --vcd, read back directly and after a trip through GTKWave's converters."""
import harness
from gir import codec, netlists


def read_waves(text):
    """For each variable's path, its value at each time that it changes."""
    header, body = text.split("$enddefinitions $end")
    scopes, waves, by_code = [], {}, {}
    for words in (command.split() for command in header.split("$end")):
        if words[:1] == ["$scope"]:
            scopes.append(words[2])
        elif words[:1] == ["$upscope"]:
            scopes.pop()
        elif words[:1] == ["$var"]:
            path = ".".join([*scopes, words[4]])
            assert path not in waves, path
            waves[path] = by_code.setdefault(words[3], {})
    assert not scopes
    for line in body.splitlines():
        if line.startswith("#"):
            time = int(line[1:])
        elif line[:1] == "s":
            value, code = line[1:].split()
            by_code[code][time] = value
        elif line[:1] in ("0", "1", "b"):
            value, code = line[1:].split() if line[0] == "b" else (line[0], line[1:])
            if "x" not in value:
                by_code[code][time] = int(value, 2)
    return waves


def counter():
    maker = netlists.Maker("counter")
    maker.input("clk", role=codec.CLOCK)
    step = maker.input("step", 70)
    count = maker.register(70, name="state.count")
    count.next = maker.node("add", 70, count.output, step, name="next")
    maker.node("not", 70, step, name="next")
    maker.output("out", count.output)

    maker.start("my top")
    mode = maker.union("mode", Off=codec.NONE, On=maker.array(2))
    fields = maker.record(lanes=maker.array(2, maker.array(2)), mode=mode, step=maker.array(70))
    clock, request = maker.input("clk", role=codec.CLOCK), maker.input("request", 77, layout=fields)
    step = maker.node("slice", 70, request, 7, name="request.step")
    maker.output("out", maker.instance(0, [clock, step], "unit")[0])
    return maker


class Waves(harness.TestCase):
    def record(self, maker, *options, status=0, **details):
        self.call("gemini-sim", self.write("t.gir", codec.write(maker.design)), "--vcd", "t.vcd",
                  *options, status=status, **details)
        return read_waves((self.work / "t.vcd").read_text())

    def record_vectors(self):
        return self.record(counter(), "--vectors", "-",
                           input=f"request\n{1 << 76 | 0b1_10_01_11}\n{1 << 7}\n")

    def test_scopes_fields_and_times(self):
        waves = self.record_vectors()
        self.assertEqual(waves["my_top.clk"], {0: 0, 5: 1, 10: 0, 15: 1})
        self.assertEqual(waves["my_top.unit.state.count"], {0: 0, 5: 1 << 69, 15: (1 << 69) + 1})
        self.assertEqual(waves["my_top.out"], waves["my_top.unit.state.count"])
        fields = {path.removeprefix("my_top.request."): changes[0]
                  for path, changes in waves.items() if path.startswith("my_top.request.")}
        self.assertEqual(fields, {"lanes": 7, "lanes.0": 3, "lanes.1": 1, "mode": 6, "mode.tag": 1,
                                  "mode.constructor": "On", "mode.On": 2,
                                  "step": 1 << 69})

    def test_every_port_of_every_instance(self):
        design = self.lower("""
            persistent module square (x: bit[4]) = x * x
            persistent module both #(a: bit[4], unused: bit) = #{low = square a, same = a}
            module top (a: bit[4]) = let val pair = both #(a, 'b:1) in #low pair + 1 end""", "-O0")
        self.call("gemini-sim", design, "--vectors=-", "--vcd=t.vcd", input="a\n3\n")
        waves = read_waves((self.work / "t.vcd").read_text())
        inside = {path.partition("pair.")[2]: changes[0] for path, changes in waves.items()}
        square = next(path for path in inside if path.endswith(".x"))[:-2]
        self.assertEqual([inside[name] for name in ("a", "unused", "low", "same",
                                                    f"{square}.x", f"{square}.out")],
                         [3, 1, 9, 3, 3, 9])

    def test_a_register_shows_its_constructor(self):
        design = self.lower("""
            hdatatype phase = IDLE |: BUSY of bit[2] |: DONE
            module top (go: bit) =
                let val rec phase : phase = HW.reg #(IDLE, case phase of
                        IDLE => if go then BUSY 2'u:1 else IDLE
                     |: BUSY n => if n = 0 then DONE else BUSY (n - 1)
                     |: DONE => IDLE)
                in phase = DONE end""")
        self.call("gemini-sim", design, "--vectors=-", "--vcd=t.vcd", input="go\n1\n0\n0\n0\n")
        self.assertEqual(read_waves((self.work / "t.vcd").read_text())["top.phase.constructor"],
                         {0: "IDLE", 5: "BUSY", 25: "DONE", 35: "IDLE"})

    def test_gtkwave_reads_the_same(self):
        waves = self.record_vectors()
        self.call("vcd2fst", "t.vcd", "t.fst")
        self.assertEqual(read_waves(self.call("fst2vcd", "t.fst").stdout), waves)

    def test_testcases_follow_one_another_and_a_failed_one_runs_to_its_end(self):
        maker = counter()
        maker.testcase("$end [a.b] é", [(1 << 7, 5), (1 << 7, 1)])
        maker.testcase("twin", [(2 << 7, 0)])
        maker.testcase("twin", [(3 << 7, 0)])
        waves = self.record(maker, status=1)
        self.assertEqual(waves["_end__a_b___.out"], {0: 0, 5: 1, 15: 2})
        self.assertEqual(waves["twin.out"], {20: 0, 25: 2})
        self.assertEqual(waves["twin_2.out"], {30: 0, 35: 3})

    def test_many_nets_of_one_name(self):
        maker = netlists.Maker()
        a = maker.input("a", 8)
        for i in range(200):
            maker.node("add", 8, a, maker.const(8, i), name="sum")
        waves = self.record(maker, "--vectors", "-", input="a\n1\n")
        self.assertEqual([waves[f"top.sum_{i}"] for i in range(2, 201)],
                         [{0: i} for i in range(2, 201)])
