"""A 64-bit ripple-carry adder, built gate by gate, is Verilog's `a + b` in every target."""
import harness
from harness import proofs

RIPPLE = """
val width = 64

module adder #(a: bit[width], b: bit[width]) =
    let
        val carry = #[width; gen i =>
            if i = 0 then 'b:0
            else (a[:i - 1:] & b[:i - 1:]) | (carry[:i - 1:] & (a[:i - 1:] ^ b[:i - 1:]))]
    in
        #[width; gen i => a[:i:] ^ b[:i:] ^ carry[:i:]]
    end
"""
# Wrong only when a carry must ripple through bit 40.
BROKEN = RIPPLE.replace("else (a", "else if i = 41 then a[:40:] & b[:40:] else (a")
REFERENCE = """\
module reference(input [63:0] a, input [63:0] b, output [63:0] out);
    assign out = a + b;
endmodule
"""
PORTS = [("a", "input", 64), ("b", "input", 64), ("out", "output", 64)]


class Adder(harness.TestCase):
    def verdicts(self, source, targets):
        design = self.lower(source, name="adder")
        reference = proofs.graph_of(self.write("reference.v", REFERENCE), PORTS)
        return {target: proofs.are_equivalent(proofs.graph_of(self.emit(design, target), PORTS),
                                              reference) for target in targets}

    def test_every_output_adds(self):
        targets = (*harness.TARGETS, "aiger")
        self.assertEqual(self.verdicts(RIPPLE, targets), dict.fromkeys(targets, True))

    def test_a_wrong_adder_is_caught_in_every_output(self):
        targets = (*harness.TARGETS, "aiger")
        self.assertEqual(self.verdicts(BROKEN, targets), dict.fromkeys(targets, False))
