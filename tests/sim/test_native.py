"""When gemini-sim compiles, what it does without a compiler, its cache, and the C model's names."""
import json
import os
import select
import shutil
import signal
import stat
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import harness
from gir import codec, netlists

NOISE = """val step = 1
module top () =
    let val rec n : bit[32] = HW.reg #(1, n * 1664525 + step)
        val rec count : bit[32] = HW.reg #(0, count + 1)
        val _ = if count % 1000000 = 5 then HW.print <:"n":> n
        val _ = HW.assert <:"is young":> (count < 40000000)
    in n end
"""


def noise(cycles, step=1):
    """The value in the last of so many cycles."""
    power = pow(1664525, cycles - 1, 1664524 << 32)
    return (power + step * ((power - 1) // 1664524)) % (1 << 32)


class Native(harness.TestCase):
    def setUp(self):
        harness.need("cc")
        self.cache, self.log = self.work / "cache/gemini", self.work / "compilations"
        self.write("top.gm", NOISE)
        self.use_compiler(f'exec {shutil.which("cc")} "$@"')

    def use_compiler(self, line):
        self.write("compiler", f"#!/bin/sh\necho >> '{self.log}'\n{line}\n").chmod(0o755)

    def compilations(self):
        return len(self.log.read_text()) if self.log.exists() else 0

    def simulate(self, cycles, *options, step=1, status=0, **variables):
        env = {"XDG_CACHE_HOME": str(self.cache.parent), "GEMINI_CC": str(self.work / "compiler"),
               "TMPDIR": str(self.work), **variables}
        done = self.call("gemini-sim", "top.gm", f"-Dstep={step}", f"--cycles={cycles}", *options,
                         status=status, env=env)
        if not status:
            self.assertEqual(done.stdout, f"out\n{noise(cycles, step)}\n")
        self.assertEqual(list(self.work.rglob("gemini-work-*")), [])
        return done

    def test_a_short_run_or_the_interpreter_alone_compiles_nothing(self):
        self.simulate(1000)
        self.simulate(3000000, "--engine=interpreter")
        self.assertEqual((self.compilations(), self.cache.exists()), (0, False))

    def test_a_long_run_hands_over_and_misses_no_check(self):
        done = self.simulate(1 << 40, status=1)
        self.assertEqual(self.compilations(), 1)
        self.assertEqual(done.stdout, f"out\n{noise(40000001)}\n")
        self.assertEqual(done.stderr.splitlines()[:40],
                         [f"cycle {n}: n = 32'u:{noise(n + 1)}" for n in range(5, 40000000, 10**6)])
        self.assertIn('"is young" fails in cycle 40000000', done.stderr)

    def test_the_interpreter_carries_on_without_a_compiler(self):
        self.simulate(15000000, GEMINI_CC="no-such-compiler")
        for line in ("exit 1", 'echo rubbish > "$2"', "exec sleep 1000"):
            self.use_compiler(line)
            self.simulate(15000000)

    def test_insisting_says_why_it_cannot_be(self):
        self.use_compiler("echo 'x.c:1: error: out of ink' >&2; exit 1")
        for variables, words in (({}, "failed: error: out of ink"),
                                 ({"GEMINI_CC": "no-such-compiler"}, "cannot be run")):
            done = self.simulate(9, "--engine=native", "--diagnostics=json", status=1, **variables)
            error = json.loads(done.stderr)
            self.assertEqual(error["code"], "no-native-code")
            self.assertIn(words, error["message"])

    def start_compiling(self, number, disposition, *options):
        """Starts gemini-sim, and returns once its compiler has a child and waits for `go`."""
        self.use_compiler(f"""touch "$TMPDIR/scratch"
            (touch started; timeout --foreground 60 cat go) > alive
            exec {shutil.which("cc")} "$@" """)
        for name in ("started", "go", "alive"):
            (self.work / name).unlink(missing_ok=True)
        os.mkfifo(self.work / "go")
        os.mkfifo(self.work / "alive")
        alive = open(os.open(self.work / "alive", os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0)
        self.addCleanup(alive.close)
        process = subprocess.Popen(
            [harness.command("gemini-sim"), "top.gm", *options], cwd=self.work,
            env={**os.environ, "XDG_CACHE_HOME": str(self.cache.parent),
                 "GEMINI_CC": str(self.work / "compiler")},
            stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL,
            preexec_fn=lambda: signal.signal(number, disposition))
        self.addCleanup(process.kill)
        while not (self.work / "started").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        return process, alive

    def test_a_signal_stops_the_compiler_and_removes_its_folder(self):
        self.write("top.gm", """module top () =
            let val rec n : bit[32] = HW.reg #(1, n * 1664525 + 1) in n end
            testcase "long" of top = fn dut =>
                let fun go n = (Sim.step <:dut:> #(); go n) in go 0 end""")
        for number, option in ((signal.SIGINT, f"--cycles={1 << 60}"),
                               (signal.SIGTERM, "--engine=native"),
                               (signal.SIGHUP, "--max-cycles=0")):
            with self.subTest(number):
                process, alive = self.start_compiling(number, signal.SIG_DFL, option)
                process.send_signal(number)
                self.assertEqual(process.wait(), -number)
                self.assertEqual(list(self.cache.iterdir()), [])
                select.select([alive], [], [], 20)
                self.assertEqual(alive.read(), b"", "the compiler's child still holds its pipe")

    def test_an_ignored_signal_leaves_the_compiler_alone(self):
        process, _ = self.start_compiling(signal.SIGHUP, signal.SIG_IGN, "--engine=native",
                                          "--cycles=9")
        process.send_signal(signal.SIGHUP)
        self.write("go", "")
        self.assertEqual(process.wait(), 0)

    def test_the_cache_is_private_and_keyed_by_design_and_compiler(self):
        for step in (1, 1, 3, 1):
            self.simulate(9, "--engine=native", step=step)
        self.assertEqual((self.compilations(), stat.S_IMODE(self.cache.stat().st_mode)), (2, 0o700))
        self.use_compiler(f'exec {shutil.which("cc")} -g0 "$@"')
        self.simulate(9, "--engine=native")
        self.assertEqual(self.compilations(), 3)
        self.cache.chmod(0o777)
        self.simulate(9, "--engine=native")
        self.assertEqual((self.compilations(), len(list(self.cache.iterdir()))), (4, 3))

    def test_a_damaged_or_foreign_entry_is_made_again(self):
        self.simulate(9, "--engine=native", step=3)
        [other] = self.cache.iterdir()
        self.simulate(9, "--engine=native")
        [entry] = set(self.cache.iterdir()) - {other}
        whole = entry.read_bytes()
        for damaged in (whole[:5000], whole[:4096] + bytes(500) + whole[4596:], other.read_bytes()):
            entry.write_bytes(damaged)
            self.simulate(9, "--engine=native")
        self.assertEqual(self.compilations(), 5)

    def test_the_cache_is_bounded(self):
        self.cache.mkdir(parents=True, mode=0o700)
        for age in range(300):
            os.utime(self.write(f"cache/gemini/{age}.so", ""), (0, 10**9 - age))
        os.truncate(self.write("cache/gemini/large.so", ""), 200 << 20)
        os.utime(self.cache / "large.so", (0, 10**9 - 100.5))
        os.utime(self.write("cache/gemini/gemini-work-killed/design.c", "").parent, (0, 0))
        self.simulate(9, "--engine=native")
        names = {path.stem for path in self.cache.iterdir()}
        self.assertTrue({"0", "99"} <= names and "large" not in names and len(names) <= 256)

    def test_runs_at_the_same_time(self):
        def run(_):
            return self.call("gemini-sim", "top.gm", "--cycles=9", "--engine=native",
                             env={"XDG_CACHE_HOME": str(self.cache.parent)}).stdout

        with ThreadPoolExecutor(3) as pool:
            self.assertEqual(set(pool.map(run, range(3))), {f"out\n{noise(9)}\n"})
        self.assertEqual(len(list(self.cache.iterdir())), 1)

    def test_waves_are_the_same(self):
        for engine in ("native", "interpreter"):
            self.simulate(50, f"--engine={engine}", "--hand-over=20", f"--vcd={engine}.vcd")
        self.assertEqual(*((self.work / f"{e}.vcd").read_text() for e in ("native", "interpreter")))

    def test_names_stay_data_in_the_model(self):
        name = 'a */ "\\??/\n#error é'
        maker = netlists.Maker("9 */ int")
        maker.design.version = 2
        a, pin = maker.input(name, 4), maker.input("pin", role=codec.PIN)
        enable = maker.node("all", 1, a)
        maker.module.kept = [maker.node("drive", 1, pin, enable, maker.const(1, 0))]
        maker.output("int", maker.node("not", 4, a))
        self.call("gemini-emit", self.write("m.gir", codec.write(maker.design)), "-o", "model.c")
        prefix = (self.work / "model.c").read_text().partition("#ifndef ")[2].split("_INTERFACE")[0]
        self.write("rig.c", """#define P_INTERFACE_ONLY
            #include "model.c"
            #include <stdio.h>
            int main(int count, char **words) {
                P_model *model = P_new();
                P_set(model, P_port_pin, 1);
                for (int a = 0x1e; a <= 0x1f; a++) {
                    P_set(model, P_find(words[count - 1]), a);
                    P_settle(model);
                    printf("%d %d ", (int)P_read(model, P_port_int),
                           (int)P_read(model, P_port_pin));
                }
                return 0;
            }""".replace("P_", prefix + "_"))
        self.call("cc", "-std=c99", "-Wall", "-Werror", "rig.c", "model.c", "-o", "rig")
        self.assertEqual(self.call(self.work / "rig", name).stdout, "1 1 0 0 ")

    def test_the_model_refuses_a_black_box(self):
        design = self.write("m.gir", codec.write(netlists.everything()))
        self.assertIn("`pll` is an extern module",
                      self.call("gemini-emit", "-t", "c", design, status=1).stderr)
