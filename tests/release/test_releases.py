"""Programs, files, plug-ins and C programs of earlier releases work as they did."""
import harness
from release.record import designs, ports_of
from sim.clocked import from_csv

HERE = harness.ROOT / "tests/release"
FIRST = HERE / "0.1"
COMPILER = [*harness.CC, *harness.INSTRUMENTS]
OLD_HEADERS = [f"-I{FIRST}/include"]
ONLY_BENCHES = {"soc"}  # which a .gir file does not hold


class Recording:
    def __init__(self, release, source):
        self.source, self.todays = source, harness.ROOT / source.relative_to(release)
        [self.design] = release.glob(f"recorded/{source.stem}.gir*")
        lines = self.design.with_suffix(".ports").read_text().splitlines()
        self.ports = [(way, name, int(width)) for way, name, width in map(str.split, lines)]
        self.vectors = self.design.with_suffix(".csv")
        inputs, outputs = ([harness.Port(name, width, True) for way, name, width in self.ports
                            if way != other] for other in ("output", "input"))
        rows = from_csv(self.vectors.read_text())
        given = [row[inputs[0].name == "clk":len(inputs)] for row in rows]
        self.bench = harness.Bench("top", inputs, outputs, given)
        self.expected = [row[len(inputs):] for row in rows]


RECORDINGS = {f"{release.name}/{source.stem}": Recording(release, source)
              for release in sorted(HERE.glob("[0-9]*")) for source in designs(release)}


class Examples(harness.TestCase):
    def check(self, design, recording):
        self.assertEqual(ports_of(design), recording.ports)
        printed = self.call("gemini-sim", "--vectors", recording.vectors, design).stdout
        self.assertEqual(from_csv(printed), recording.expected)
        tested = recording.source if recording.source.stem in ONLY_BENCHES else design
        self.assertRegex(self.call("gemini-sim", tested).stdout, r"([1-9]) of \1 testcase")

    def test_each_compiles_to_the_same_ports_and_results(self):
        for name, recording in RECORDINGS.items():
            with self.subTest(name):
                design = self.lower(recording.source)
                self.check(design, recording)
                self.assertEqual(design.read_bytes()[8:12], recording.design.read_bytes()[8:12],
                                 "the format's version")

    def test_todays_version_of_each_does_too(self):
        for name, recording in RECORDINGS.items():
            with self.subTest(name):
                self.check(self.lower(recording.todays), recording)

    def test_each_file_opens_with_the_same_ports_and_results(self):
        for name, recording in RECORDINGS.items():
            with self.subTest(name):
                self.check(recording.design, recording)


class Readers(harness.TestCase):
    """A plug-in and a program on the old headers, and the same source on today's."""

    @classmethod
    def setUpClass(cls):
        cls.kit = cls.shared_folder()
        library, rows, cls.readers = harness.BUILD / ".libs", [], {}
        for age, headers in (("old", OLD_HEADERS), ("new", harness.INCLUDES)):
            build = [*COMPILER, *headers, HERE / "plain_verilog.c"]
            harness.run(*build, "-shared", "-fPIC", "-o", cls.kit / f"{age}.so")
            harness.run(*build, "-DAS_PROGRAM", "-o", cls.kit / age, f"-L{library}", "-lgemini",
                        f"-Wl,-rpath,{library}")
            rows.append(f"{{name: {age}, backend: ./{age}.so}}")
            cls.readers[f"{age} plug-in"] = ["gemini-emit", "--targets", cls.kit / "t.yaml",
                                             "--target", age]
            cls.readers[f"{age} program"] = [cls.kit / age]
        (cls.kit / "t.yaml").write_text(f"targets: [{', '.join(rows)}]")

    def assert_read_rightly(self, design, bench, expected):
        texts = {self.call(*reader, design).stdout for reader in self.readers.values()}
        for text in texts:
            self.assert_computes(self.write("read.v", text), bench, expected)

    def test_they_read_the_examples(self):
        for name in ("fifo", "fir", "uart", "riscv"):
            with self.subTest(name):
                recording = RECORDINGS[f"0.1/{name}"]
                self.assert_read_rightly(self.lower(recording.source), recording.bench,
                                         recording.expected)

    def test_what_can_be_lowered_is(self):
        design = self.lower("""
            module top #(a: bit[4], b: bit[4], lanes: bit[2]) =
                let val words = Memory.make (2, sw #[4'u:1, 4'u:2])
                    [@keep] val both = #[a / b, a % b]
                    val _ = Memory.writeLanes <:words:> #{address = 1'u:0, data = both, lanes}
                    val _ = HW.assert <:"is not zero":> (b <> 0)
                in Memory.read <:words:> 1'u:0 end""")
        self.assertEqual(design.read_bytes()[8], 2)
        bench = harness.Bench("top", "clk a[4] b[4] lanes[2]", "out[8]",
                              [[14, 3, 1], [15, 4, 2], [9, 0, 3], [0, 1, 0]])
        self.assert_read_rightly(design, bench, [[0x21], [0x24], [0x34], [0x9f]])

    def test_what_cannot_is_refused_by_name_and_line(self):
        header = ("extern module pll (a: bit) : bit\nextern module box <:{R = 0.5}:> (a: bit) : bit"
                  "\nmodule top #(c: bit, a: bit, pin: %s) =\n")
        for feature, line, pin, body in [
                ("falling", 4, "bit", "HW.dff a @ #{clock = !c}"),
                ("asynchronous", 4, "bit", "HW.reg #(0, a) @ #{asyncReset = c}"),
                ("extern module", 4, "bit", "HW.dff a @ #{clock = pll c}"),
                ("parameter", 2, "bit", "box a"),
                ("pin", 3, "Port.pin", "Port.drive #{pin, enable = c, data = a}")]:
            design = self.lower(header % pin + body)
            for name, reader in self.readers.items():
                with self.subTest(feature=feature, reader=name):
                    done = self.call(*reader, design, status=1)
                    self.assertEqual(done.stdout, "")
                    self.assertRegex(done.stderr, rf"top\.gm:{line}\b.*{feature}")

    def test_the_example_plugin_and_its_table(self):
        kit = FIRST / "examples/plugin"
        self.call(*COMPILER, *OLD_HEADERS, "-shared", "-fPIC", "-o", "bench.so", kit / "bench.c")
        table = self.write("targets.yaml", (kit / "targets.yaml").read_text())
        design = self.lower(RECORDINGS["0.1/adder"].source)
        self.call("gemini-emit", "--targets", table, design, "-o", "adder.bench")
        verdict = self.call("yosys-abc", "-q", f"cec adder.bench {self.emit(design, 'blif').name}")
        self.assertIn("Networks are equivalent", verdict.stdout)
