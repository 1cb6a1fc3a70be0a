"""The first few designs of exhaustive.py."""
import exhaustive
import harness


class Exhaustive(harness.TestCase):
    def test_every_verdict_and_cycle_agrees_with_a_search_of_all_states(self):
        harness.need("yosys-abc")
        kinds = {line.split()[0] for seed in range(24)
                 for line in exhaustive.check_design(seed, self.work)}
        self.assertLessEqual({"PROVED", "FAIL", "REACHED", "UNREACHABLE"}, kinds)
