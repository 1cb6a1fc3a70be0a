"""Files that are cut short, changed, from later releases, or made to do harm."""
import json
import zlib

import harness
from gir import additions, codec, netlists
from gir.codec import NONE, numbers


class Refusals(harness.TestCase):
    def refusal(self, data, *options, name="top.gir", command=("gemini-emit", "--target", "dump")):
        done = self.call(*command, "--diagnostics=json", *options, self.write(name, data), status=1)
        self.assertEqual(done.stdout, "")
        [message] = map(json.loads, done.stderr.splitlines())
        return message

    def assert_refused(self, data, code, words="", *options, **details):
        message = self.refusal(data, *options, **details)
        self.assertEqual(message["code"], code, message)
        self.assertIn(words, " ".join(part["message"] for part in [message, *message["notes"]]))


class Container(Refusals):
    def setUp(self):
        self.sections = codec.sections_of(netlists.everything())
        self.whole = codec.pack(self.sections)

    def dump(self, data, *options):
        return self.call("gemini-emit", "-t", "dump", self.write("ok.gir", data), *options).stdout

    def test_other_kinds_of_file(self):
        self.assert_refused(b"", "not-gir", "it is empty")
        self.assert_refused(b"\xef\xbb\xbf\n(* adder *)", "not-gir", "gemini-lower")
        self.assert_refused(b"1 + 1", "not-gir", "gemini-lower", name="sum.gm")
        self.assertEqual(self.refusal(b"\x89PNG\r\n\x1a\n")["notes"], [])

    def test_cut_short(self):
        for length in [1, 7, 8, 23, 24, *range(25, len(self.whole), 61), len(self.whole) - 1]:
            with self.subTest(length):
                self.assert_refused(self.whole[:length], "gir-truncated")

    def test_one_changed_bit(self):
        for at in [*range(4, 8), *range(12, 48), *range(48, len(self.whole), 29)]:
            with self.subTest(at):
                data = bytearray(self.whole)
                data[at] ^= 1 << at % 8
                self.assert_refused(bytes(data), "gir-altered")

    def test_other_changes(self):
        self.assert_refused(self.whole + b"\n", "gir-altered", "added")
        self.assert_refused(self.whole.replace(b"\r\n", b"\n"), "gir-altered", "line ends")
        self.assert_refused(codec.pack(self.sections, codec.frame(b"STRS", b"\0")), "gir-altered",
                            "twice")
        del self.sections[b"TEST"]
        for stored in (zlib.compress(b"\0\0\0"), zlib.compress(b""), zlib.compress(b"\0") + b"!",
                       zlib.compress(b"\0")[:-1], b"junk"):
            self.assert_refused(codec.pack(self.sections, codec.frame(b"TEST", b"\0", stored)),
                                "gir-altered", "stated size")

    def test_later_releases(self):
        self.assert_refused(codec.pack(self.sections, version=3), "gir-newer", "format version 3")
        self.assert_refused(codec.pack(self.sections, codec.frame(b"CLK\n", b"")), "gir-newer",
                            "`CLK?`")
        design = netlists.everything()
        design.modules[1].nodes[5].op = len(codec.OPS)
        self.assert_refused(codec.write(design), "gir-newer", "operation 30")
        for find, words in [(lambda d: d.modules[2].checks[0], "check kind 9"),
                            (lambda d: d.details[0], "testcase kind 9")]:
            design = additions.everything()
            find(design).kind = 9
            self.assert_refused(codec.write(design), "gir-newer", words)

    def test_the_version_must_match_the_contents(self):
        self.assert_refused(codec.pack(self.sections, version=2), "gir-invalid", "MORE is missing")
        self.assert_refused(codec.pack(codec.sections_of(additions.everything())), "gir-invalid",
                            "division, which version 1 lacks")
        design = netlists.everything()
        first(design.modules[1], "register").b = codec.FALLING_EDGE
        self.assert_refused(codec.write(design), "gir-invalid", "falling clock edge")

    def test_an_unknown_optional_section_is_skipped(self):
        self.assertEqual(self.dump(codec.pack({b"note": b"hello", **self.sections})),
                         self.dump(self.whole))

    def test_the_limit_on_inflation(self):
        self.assert_refused(self.whole, "gir-too-large", "--max-inflate", "--max-inflate=2000")
        self.assert_refused(self.whole, "gir-too-large", "2000 bytes", "--max-inflate=2000",
                            command=["gemini-sim"])
        self.assertIn("module 2 chip top", self.dump(self.whole, "--max-inflate=20000"))

    def test_bombs(self):
        self.assert_refused(codec.pack({b"STRS": bytes(2 << 20)}), "gir-too-large", "1 MiB",
                            f"--max-inflate={1 << 20}")
        design = netlists.everything()
        design.modules[1].nodes = numbers(2_000_000_000, 0, 1_999_999_999)
        self.assert_refused(codec.write(design), "gir-too-large", "2048 MiB")

    def test_sections_that_do_not_decode(self):
        for tag, contents, words in [
                (b"STRS", None, "is missing"), (b"STRS", b"\2\1a\1a", "string twice"),
                (b"STRS", b"\1\5a", "ends too soon"), (b"POSN", b"\1\0", "ends too soon"),
                (b"POSN", b"\0\0", "left over"), (b"LAYO", b"\xff" * 10, "out of range"),
                (b"MODS", numbers(1 << 32), "out of range"),
                (b"MODS", numbers(0, 1, 0, 0, 0, 0, 0, 0, 1, 1, 0), "period of 0"),
                (b"TEST", numbers(1, 0, 0, 9, 0, 0), "module that is missing"),
                (b"TEST", numbers(1, 0, 0, 3, 2, 1, 0), "a row for each cycle")]:
            with self.subTest(words):
                sections = {t: c for t, c in {**self.sections, tag: contents}.items() if c}
                self.assert_refused(codec.pack(sections), "gir-invalid", words)


def first(module, op):
    return next(node for node in module.nodes if node.op == op)


# Each breaks one promise of netlists.everything(): what to change, its new fields, and the fault.
FAULTS = [
    (lambda d, m: d, {"top": 9}, "top module is missing"),
    (lambda d, m: d, {"top": 0}, "top module is a black box"),
    (lambda d, m: d, {"top": 1}, "module 0: the top module does not use it"),
    (lambda d, m: d, {"testcases": []}, "module 3: no testcase uses it"),
    (lambda d, m: d, {"positions": [None, (999, 1, 1)]}, "position 1: its file name"),
    (lambda d, m: d.layouts[1], {"width": 5}, "layout 1: its width is wrong"),
    (lambda d, m: d.layouts[1], {"element": 1}, "does not come before it"),
    (lambda d, m: d.layouts[1], {"count": 1 << 24, "width": 1 << 24}, "its width is wrong"),
    (lambda d, m: d.layouts[4], {"members": []}, "union of nothing"),
    (lambda d, m: d.layouts[4], {"kind": codec.RECORD}, "a member's layout"),
    (lambda d, m: d.layouts[4], {"members": [(999, 0)]}, "a member's name"),
    (lambda d, m: d.modules[0], {"is_black_box": 0}, "its net is missing"),
    (lambda d, m: d.modules[0].inputs[0], {"net": 0}, "has a net, in a black box"),
    (lambda d, m: d.modules[0], {"parameters": [(1, 1, 999)]}, "its text is missing"),
    (lambda d, m: m, {"is_black_box": 1}, "black box with contents"),
    (lambda d, m: m, {"parameters": [(1, 0, 0)]}, "only a black box"),
    (lambda d, m: m, {"name": 4}, "holds a zero byte"),
    (lambda d, m: m, {"position": 999}, "position is missing"),
    (lambda d, m: m.inputs[2], {"net": 3}, "is not this input"),
    (lambda d, m: m.inputs[2], {"layout": 999}, "layout is missing"),
    (lambda d, m: m.inputs[2], {"width": 7}, "not that of its layout"),
    (lambda d, m: d.modules[2].inputs[2], {"role": codec.CLOCK}, "must be a `bit`"),
    (lambda d, m: m.outputs[0], {"role": codec.RESET}, "only an input"),
    (lambda d, m: m.outputs[0], {"net": 0}, "has another width"),
    (lambda d, m: first(m, "not"), {"width": 0}, "node 4: its width is 0"),
    (lambda d, m: first(m, "not"), {"a": 4}, "does not come before it"),
    (lambda d, m: first(m, "not"), {"b": 1}, "unused field"),
    (lambda d, m: first(m, "not"), {"op": "input", "a": 3}, "what it stands for"),
    (lambda d, m: first(m, "not"), {"op": "register", "a": 0}, "what it stands for"),
    (lambda d, m: first(m, "not"), {"op": "result", "a": 0}, "what it stands for"),
    (lambda d, m: first(m, "not"), {"name": 4}, "holds a zero byte"),
    (lambda d, m: first(m, "not"), {"name": 999}, "name is missing"),
    (lambda d, m: first(m, "not"), {"position": 999}, "position is missing"),
    *((lambda d, m, op=op: first(m, op), {key: 0}, "wrong width")
      for op, key in [("and", "b"), ("eq", "b"), ("shl", "a"), ("mux", "c"), ("slice", "a")]),
    (lambda d, m: first(m, "mux"), {"a": 2}, "wrong width"),
    (lambda d, m: first(m, "all"), {"width": 2}, "wrong width"),
    (lambda d, m: first(m, "slice"), {"b": NONE}, "wrong width"),
    (lambda d, m: first(m, "concat"), {"b": 5}, "wrong width"),
    (lambda d, m: first(m, "concat"), {"b": 0}, "list is empty"),
    (lambda d, m: first(m, "concat"), {"a": NONE}, "list is empty or missing"),
    (lambda d, m: first(m, "select"), {"a": 1}, "wrong width"),
    (lambda d, m: first(m, "select"), {"a": 19, "b": 1}, "does not come before it"),
    (lambda d, m: first(m, "const"), {"a": 999}, "bits are missing"),
    (lambda d, m: first(m, "const"), {"a": 5}, "above its width"),
    (lambda d, m: first(m, "read"), {"b": 1}, "what it stands for"),
    (lambda d, m: first(d.modules[2], "result"), {"b": 1}, "what it stands for"),
    *((lambda d, m: m.registers[0], {key: net}, f"register 0: its {key}")
      for key, net in [("output", 2), ("next", 0), ("initial", 2), ("clock", 1), ("reset", 2),
                       ("enable", 999)]),
    (lambda d, m: m.memories[0], {"width": 0}, "width is out of range"),
    (lambda d, m: m.memories[0], {"depth": 0}, "depth is out of range"),
    (lambda d, m: m.memories[0], {"depth": 4}, "bits are missing"),
    (lambda d, m: m.memories[0], {"data": 2}, "its clock"),
    *((lambda d, m: m.memories[1], {key: NONE}, f"write {key}")
      for key in ("enable", "address", "data")),
    (lambda d, m: d.modules[2].instances[0], {"module": 2}, "does not come before this one"),
    (lambda d, m: d.modules[2].instances[0], {"inputs": 2}, "inputs are missing"),
    (lambda d, m: d.modules[2], {"lists": [0, 1, 2, 0, 0]}, "wrong width"),
    (lambda d, m: d.modules[2], {"lists": [1, 1, 2, 2, 0]}, "not a clock input"),
    (lambda d, m: d.testcases[1], {"module": 0}, "is a black box"),
    (lambda d, m: d.testcases[1], {"name": 999}, "name is missing"),
    (lambda d, m: d.testcases[1], {"words": [0, 1, 1, 2]}, "above its width"),
]


def parameter(kind, text):
    def change(design, _):
        design.strings.append(text)
        design.modules[additions.BOX].parameters = [(1, kind, len(design.strings) - 1)]
        return design
    return change, {}, "not a number of its kind"


# Likewise for additions.everything().
LATER_FAULTS = [
    (lambda d, m: m.nodes[m.registers[0].output], {"b": 8}, "unknown flag"),
    (lambda d, m: m.registers[1], {"reset": NONE}, "asynchronous reset is missing"),
    (lambda d, m: m.registers[0], {"clock": NONE}, "its clock is missing"),
    (lambda d, m: m.registers[0], {"clock": 6}, "not a clock input"),
    (lambda d, m: m.instances[0], {"module": additions.MODEL}, "register 2: its clock"),
    (lambda d, m: first(m, "div"), {"b": 0}, "wrong width"),
    (lambda d, m: first(m, "buffer"), {"a": 0}, "wrong width"),
    (lambda d, m: first(m, "drive"), {"a": 0}, "not a pin input"),
    (lambda d, m: first(m, "drive"), {"width": 4, "b": 3, "c": 3}, "more than one pin"),
    (lambda d, m: m.inputs[5], {"role": codec.DATA}, "not a pin input"),
    (lambda d, m: m.outputs[0], {"role": codec.PIN}, "only an input"),
    (lambda d, m: m, {"kept": []}, "a drive is not kept"),
    (lambda d, m: m, {"kept": [3]}, "no register, buffer or drive"),
    (lambda d, m: m, {"kept": [999]}, "no register, buffer or drive"),
    (lambda d, m: m.kept.reverse() or m, {}, "out of order"),
    (lambda d, m: m.writes[0], {"memory": 1}, "names a memory that is missing"),
    (lambda d, m: m.writes[0], {"flags": codec.ASYNC_RESET}, "unknown flag"),
    (lambda d, m: m.writes[0], {"clock": 1}, "not a clock input"),
    (lambda d, m: m.writes[0], {"address": 999}, "a net that it reads is missing"),
    (lambda d, m: m.writes[0], {"data": 0}, "write data"),
    (lambda d, m: m.writes[0], {"enable": 999}, "write enable"),
    (lambda d, m: m, {"write_positions": [0, 999]}, "write 1: its position"),
    (lambda d, m: m.checks[0], {"text": 999}, "text is missing"),
    (lambda d, m: m.checks[0], {"scope": 999}, "name is missing"),
    (lambda d, m: m.checks[0], {"clock": 1}, "not a clock input"),
    (lambda d, m: m.checks[0], {"enable": 3}, "enable is not a bit"),
    (lambda d, m: m.checks[0], {"condition": NONE}, "condition is not a bit"),
    (lambda d, m: m.checks[1], {"flags": codec.FALLING_EDGE}, "an edge and no clock"),
    (lambda d, m: m.checks[3], {"condition": 0}, "is a print and has one"),
    (lambda d, m: m.checks[3], {"watches": [(0, 0, 3)]}, "watch 2: its layout"),
    (lambda d, m: m.checks[3], {"watches": [(0, 0, NONE)]}, "watch 2: its layout"),
    *((lambda d, m, i=i: m.attributes[i], {"index": 1}, "its subject") for i in range(4)),
    (lambda d, m: m.attributes.reverse() or m, {}, "out of order"),
    (lambda d, m: m.attributes[0], {"value": (0, codec.INT, 1)}, "key is empty"),
    (lambda d, m: m.attributes[0], {"value": (1, codec.REAL, 1)}, "no int or text"),
    (lambda d, m: m, {"types": [(999, 0)]}, "its net is missing"),
    (lambda d, m: m, {"types": [(3, 0)]}, "has another width"),
    (lambda d, m: m, {"types": [(0, 0), (0, 0)]}, "out of order"),
    (lambda d, m: m, {"model": 0}, "only a black box has a model"),
    (lambda d, m: d.modules[additions.BOX], {"model": 1}, "does not come before it"),
    (lambda d, m: d.modules[additions.BOX], {"model": NONE}, "parts of a model"),
    (lambda d, m: d.modules[additions.BOX], {"model_inputs": 3}, "inputs are missing"),
    (lambda d, m: d.modules[additions.MODEL], {"outputs": []}, "other ports"),
    *(parameter(codec.REAL, text) for text in (b"1", b"1.", b".5", b"1.5e", b"1.5); x")),
    *(parameter(codec.BIG_INT, text) for text in (b"-", b"+1", b"1\0")),
    *(parameter(codec.BITS, text) for text in (b"-1", b"012")),
    (lambda d, m: d, {"details": [codec.Detail()] * 4}, "testcase that is missing"),
    (lambda d, m: d.details[0], {"kind": codec.ANY_INPUT}, "has cycles"),
    (lambda d, m: d.details[0], {"controls": [0]}, "a row for each cycle"),
    (lambda d, m: d.details[0], {"controls": [0, 8]}, "more controls"),
    (lambda d, m: d.details[0], {"cares": [0, 16]}, "above its width"),
]


class Verifier(Refusals):
    def check_promises(self, make, module, faults):
        for find, fields, words in faults:
            with self.subTest(words, **fields):
                design = make()
                vars(find(design, design.modules[module])).update(fields)
                self.assert_refused(codec.write(design), "gir-invalid", words)

    def test_each_promise_of_version_1(self):
        self.check_promises(netlists.everything, 1, FAULTS)

    def test_each_promise_of_version_2(self):
        self.check_promises(additions.everything, additions.TOP, LATER_FAULTS)

    def test_countless_empty_cycles(self):
        design = netlists.Maker().design
        design.testcases.append(codec.Testcase(0, 0, 0, NONE, []))
        self.assert_refused(codec.write(design), "gir-invalid", "too many cycles")

    def test_layouts_too_deep_or_large_to_walk(self):
        maker = netlists.Maker()
        layout = 0
        for _ in range(20000):
            layout = maker.record(inner=layout)
        maker.output("out", maker.input("a", layout=layout), layout=layout)
        maker.testcase("deep", [(0, 1)])
        done = self.call("gemini-sim", "--vcd", "/dev/null",
                         self.write("deep.gir", codec.write(maker.design)), status=1)
        self.assertIn("they first differ at out.inner.inner", done.stderr)
        for _ in range(500):
            layout = maker.record(inner=layout)
        self.assert_refused(codec.write(maker.design), "gir-invalid", "nested too deeply")

        maker = netlists.Maker()
        layout = maker.record()
        for _ in range(60):
            layout = maker.record(left=layout, right=layout)
        self.assert_refused(codec.write(maker.design), "gir-invalid", "too many parts")


class HarmfulDesigns(Refusals):
    """These are valid, and fail only once something is done with them."""

    COMMANDS = [["gemini-sim", "--vectors", "clk.csv"], ["gemini-emit", "--target", "blif"]]

    def assert_all_refuse(self, maker, words, *options):
        self.write("clk.csv", "a\n0\n")
        for command in self.COMMANDS:
            with self.subTest(command):
                message = self.refusal(codec.write(maker.design), *options, command=command)
                self.assertRegex(message["message"], words)

    def test_a_loop_through_an_instance(self):
        maker = netlists.Maker("inverter")
        maker.output("out", maker.node("not", 1, maker.input("a")))
        maker.start("ring")
        maker.input("a")
        maker.output("out", maker.instance(0, [1])[0])
        self.assert_all_refuse(maker, "loop")

    def test_a_hierarchy_that_doubles(self):
        maker = netlists.Maker("leaf")
        maker.output("out", maker.node("mul", 1, maker.input("a"), 0))
        for level in range(70):
            maker.start(f"level{level}")
            maker.output("out", maker.instance(level, maker.instance(level, [maker.input("a")]))[0])
        self.assert_all_refuse(maker, "nodes")

    def test_an_enormous_memory(self):
        maker = netlists.Maker()
        clock, a = maker.input("clk", role=codec.CLOCK), maker.input("a", 31)
        ram = maker.module.memories[maker.memory(31, (1 << 31) - 1)]
        ram.clock, ram.enable, ram.address, ram.data = clock, maker.node("any", 1, a), a, a
        maker.output("out", maker.node("read", 31, a, 0))
        self.assert_all_refuse(maker, "inflates")
        self.assert_all_refuse(maker, "nodes|--max-memory", f"--max-inflate={1 << 40}")
