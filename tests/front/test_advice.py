"""Advice that must not be given, since following it would be a second mistake."""
import harness


class WithheldAdvice(harness.TestCase):
    def messages(self, source):
        self.write("faulty.gm", source)
        return self.call("gemini-lower", "--types", "faulty.gm", status=1).stderr

    def test_a_field_that_is_already_given_is_not_suggested(self):
        use = "module top (a: bit[2]) = HW.ram <:4:> #{raddr = a, waddr = a, wdata = a, %s}"
        self.assertIn("did you mean `wen`", self.messages(use % "ren = 'b:1"))
        self.assertNotIn("did you mean", self.messages(use % "ren = 'b:1, wen = 'b:1"))

    def test_a_member_that_is_already_specified_is_not_suggested(self):
        sealed = "structure S : sig val ren : int %s end = struct val wen = 1 end"
        self.assertIn("did you mean `wen`", self.messages(sealed % ""))
        self.assertNotIn("did you mean", self.messages(sealed % "val wen : int"))

    def test_a_negated_unknown_is_not_converted(self):
        self.assertNotIn("Real.fromInt", self.messages("fun f x = ~x *. 2.0"))
