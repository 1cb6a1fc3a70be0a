"""The polynomials of Code's LFSRs, and what the parts say of a bad parameter."""
import re

import harness

BAD = {"Code.lfsr <:65:> a[:0:]": "from 2 to 64", "Code.lfsrNext a[:0:0:]": "from 2 to 64",
       "Code.crcStart <:{Code.crc8 with poly = 0x107}:> #()": "fit in its `width`",
       "Code.crcStart <:{Code.crc8 with width = 0}:> #()": "at least 1",
       "Code.secdedDecode (a ++ a[:0:])": "no code of this size",
       "Code.toOneHot <:~1:> a": "negative",
       "Control.every <:0:> #()": "`Control.every` needs a period",
       "Control.debounce <:~1:> a[:0:]": "`Control.debounce` needs a time",
       "Control.pwm <:0:> a": "`Control.pwm` needs a period",
       "Arithmetic.multiply <:~1:> #(a, a)": "negative `fraction`",
       "Arithmetic.sinCos <:1:> a": "at least 2 bits",
       "Signed.round <:9:> a": "only bits that its input has",
       "Signed.saturate <:0:> a": "at least 1 bit"}


def power_of_x(exponent, polynomial, degree):
    result = 1
    for digit in bin(exponent)[2:]:
        result = int("0".join(bin(result)[2:]), 2) << int(digit)
        for bit in reversed(range(degree, result.bit_length())):
            result ^= (result >> bit & 1) * polynomial << bit - degree
    return result


class Parameters(harness.TestCase):
    def test_every_lfsr_has_the_longest_period(self):
        harness.need("factor")
        done = self.call("gemini-lower", "--eval", "-", input="""List.map
            (fn n => Sim.int (sw (Code.lfsrNext n'u:(1 << n - 1)))) (List.range (2, 65))""")
        taps = [int(number) for number in re.findall(r"\d+", done.stdout)]
        self.assertEqual(len(taps), 63)
        factors = self.call("factor", *(str(2**n - 1) for n in range(2, 65))).stdout.splitlines()
        for degree, (low, line) in enumerate(zip(taps, factors), 2):
            period, polynomial = 2**degree - 1, 2**degree + low
            self.assertEqual(power_of_x(period, polynomial, degree), 1)
            for prime in map(int, line.split()[1:]):
                self.assertNotEqual(power_of_x(period // prime, polynomial, degree), 1, degree)

    def test_a_bad_parameter_is_an_error_at_the_call(self):
        for call, words in BAD.items():
            done = self.call("gemini-lower", "--check", "-w", "-", status=1,
                             input=f"module m (a: bit[8]) =\n{call}")
            self.assertRegex(done.stderr, f"^<stdin>:2:1: error: .*{re.escape(words)}")
