"""Every allocation of every command is made to fail in turn. None gives a crash, a leak, a stray
file or a wrong result. A long run is sampled, unless GEMINI_FULL_SWEEP is 1."""
import json
import re

import harness
from commands.faults import FaultCase, sample

COUNTER = """import "step.gm"
hdatatype order = HOLD |: LOAD of bit[4]
val start = List.length (Regex.findAll "[a-z]+" (read "words.txt"))
module counter (order: order) =
    let val rec count : bit[4] =
        HW.reg #(4'u:start, case order of HOLD => step count |: LOAD n => n)
    in count end
testcase "counts" of counter = [(sw HOLD, sw 4'u:2), (sw HOLD, sw 4'u:3)]
"""
# Two clocks, a memory with lanes, a black box with a model, a pipeline, attributes and checks.
SYSTEM = """
extern module buffer <:{DRIVE}:> (i: bit) : bit = i
[@split] module top #(left: bit, right: bit, clear: bit, a: bit[4], lanes: bit[2]) =
    let [@ram_style = "block"] val words = Memory.fromList
            (List.map (fn n => sw Array.chunks <:4:> 8'u:n) (Memory.readHex "words.hex"))
        val _ = Memory.writeLanes <:words:> #{address = a[:0:0:], data = #[a, !a], lanes}
            @ #{clock = left}
        [@keep] val square = HW.pipeline <:(2, fn x ~> x * x + x / 3):> a @ #{clock = left}
        val sent = HW.reg #('b:0, case a of 0b1??0 | 3 => buffer <:{DRIVE = 8}:> a[:0:] |: _ => 0)
            @ #{clock = left, asyncReset = clear}
        val _ = HW.assume <:"is small":> (a < 8) @ #{clock = left}
        val _ = HW.assert <:"is not nine":> (a <> 9) @ #{clock = left}
    in #{square, word = Memory.read <:words:> a[:1:1:],
         seen = Clock.sync <:2:> sent @ #{clock = right}} end
testcase "runs" of top = Sim.anyInput
"""
BENCH = """
val large = Int.fromString (Int.toString (Int.pow (3, 3000))) / Int.pow (7, 64)
module m (a: bit[8]) = a + large % 256
testcase "t" of m = fn dut => Sim.int (sw (Sim.step <:dut:> (Sim.random 9)))
"""
DIGIT = """
module digit (go: bit) =
    let val rec n : bit[2] = HW.reg #(0, if go then n + 1 else n)
        val _ = HW.assert <:"stays below two":> (n < 2)
    in n end
"""
SLOW = 25  # runs of a command that starts other programs
LOWER = ["gemini-lower", "-o", "out"]
EMIT = ["gemini-emit", "-o", "out", "--target"]


class Commands(FaultCase):
    def setUp(self):
        super().setUp()
        self.write("step.gm", "persistent module step (n: bit[4]) = n + 1\n")
        self.write("words.txt", "two words")
        self.write("words.hex", "12 // and\n34")
        self.write("bench.gm", BENCH)
        self.write("digit.gm", DIGIT)
        self.lower(COUNTER, name="counter")
        self.lower(SYSTEM, name="system")

    def test_lower(self):
        self.fail_every_allocation(LOWER + ["counter.gm", "--stats", "--keep", "^st"], ("", "+"))

    def test_lower_with_clocks_memories_and_pipelines(self):
        self.fail_every_allocation(LOWER + ["system.gm", "--stats"])

    def test_lower_with_large_ints_and_a_bench(self):
        self.fail_every_allocation(LOWER + ["bench.gm", "--record"])

    def test_running_out_of_memory_is_named(self):
        for due, words in (("1+", "out of memory"), ("20+", '"out-of-memory"')):
            done = self.attempt(LOWER + ["counter.gm", "--diagnostics=json"], FAIL_ALLOCATION=due)
            self.assertIn(words, done.messages)

    def test_emit(self):
        self.fail_every_allocation(EMIT + ["verilog", "counter.gir"])

    def test_the_other_back_ends(self):
        # Up to the reading of the design, all targets allocate alike.
        shared = self.attempt(EMIT + ["verilog", "missing.gir"]).allocations
        for target in ("vhdl-tb", "blif", "aiger", "c"):
            self.fail_every_allocation(EMIT + [target, "counter.gir"], first=shared)
        for target in ("sdc", "dot", "dump"):
            self.fail_every_allocation(EMIT + [target, "system.gir"], first=shared)
        for target in ("systemverilog", "vhdl", "blif-yosys", "json"):
            self.fail_every_allocation(
                EMIT + [target, "system.gir", "--option", "assertions=true"], first=shared)

    def test_sim(self):
        self.write("inputs.csv", "left,right,clear,a,lanes\n1,0,0,3,1\n1,1,1,4,2\n")
        self.fail_every_allocation(["gemini-sim", "counter.gir", "--vcd", "out"], ("+",))
        self.fail_every_allocation(["gemini-sim", "bench.gm", "--junit", "out"])
        self.fail_every_allocation(["gemini-sim", "system.gir", "--random-cycles", "9"])
        self.fail_every_allocation(["gemini-sim", "system.gir", "--vectors", "inputs.csv"])

    def test_sim_in_native_code(self):
        command = ["gemini-sim", "system.gir", "--engine=native", "--hand-over=2", "--cycles=5"]
        cache = self.work / "cache"
        cache.mkdir()
        self.assertEqual(self.attempt(command, XDG_CACHE_HOME=cache).status, 0)
        self.fail_every_allocation(command, XDG_CACHE_HOME=cache)

    def test_prove(self):
        harness.need("yosys-abc")
        design = self.lower(DIGIT, name="digit")
        self.fail_every_allocation(["gemini-prove", design, "--vectors", "out"], status=1,
                                   most=SLOW)

    def test_prove_against_a_file(self):
        harness.need("yosys", "yosys-abc")
        design = self.lower(DIGIT, name="digit")
        self.fail_every_allocation(
            ["gemini-prove", design, "--against", self.emit(design, "verilog")], most=SLOW)

    def test_fmt(self):
        self.fail_every_allocation(["gemini-fmt", "out"], ("", "+"),
                                   old=COUNTER.replace(" = ", "=").encode())


class Server(FaultCase):
    """An answer is whole, or else it is a refusal."""

    def talk(self, **faults):
        document = {"uri": (self.work / "part.gm").as_uri()}
        at = {"line": 0, "character": 8}
        asked = {"textDocument": document, "position": at, "newName": "other",
                 "range": {"start": at, "end": {"line": 9, "character": 0}}}
        messages = [
            {"id": "start", "method": "initialize", "params": {"rootUri": self.work.as_uri()}},
            {"method": "textDocument/didOpen",
             "params": {"textDocument": {**document, "text": "(x: bit[2])=HW.dff x"}}},
            {"method": "textDocument/didChange",
             "params": {"textDocument": document, "contentChanges": [
                 {"range": {"start": {}, "end": {}}, "text": "module later "}]}},
            *({"id": method, "method": f"textDocument/{method}", "params": asked}
              for method in ("hover", "inlayHint", "references", "rename", "completion",
                             "documentSymbol", "formatting")),
            {"id": "end", "method": "shutdown"}, {"method": "exit"}]
        done = self.attempt(["gemini-lsp"], **faults, input="".join(
            f"Content-Length: {len(body)}\r\n\r\n{body}" for body in map(json.dumps, messages)))
        answers = map(json.loads, re.split(r"Content-Length: \d+\r\n\r\n", done.printed)[1:])
        return done, {answer["id"]: answer for answer in answers if "id" in answer}

    def setUp(self):
        super().setUp()
        self.need_failing_allocations()
        self.write("user.gm", 'import "part.gm"\nmodule top a = later a')
        self.usual, self.answers = self.talk()
        self.assertEqual(len(self.answers["rename"]["result"]["changes"]), 2)

    def test_in_the_server(self):
        """It ends, sooner than go on without an edit."""
        for due in sample(1, self.usual.allocations):
            done, answers = self.talk(FAIL_ALLOCATION=due)
            self.assertEqual(answers, {name: self.answers[name] for name in answers}, due)
            if done.status or answers != self.answers:
                self.assertEqual(done.status, 1, due)
                self.assertIn("out of memory", done.messages, due)

    def test_in_its_jobs(self):
        most = max(map(int, re.findall(r"^child: (\d+)", self.usual.messages, re.M)))
        for due in sample(1, most):
            done, answers = self.talk(FAIL_ALLOCATION=due, IN_CHILDREN=1)
            self.assertEqual((done.status, answers.keys()), (0, self.answers.keys()), due)
            for name, answer in answers.items():
                if answer != self.answers[name]:
                    self.assertIn("out of memory", answer.get("error", {}).get("message", ""),
                                  (due, answer))
