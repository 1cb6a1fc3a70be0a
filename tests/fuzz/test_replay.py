"""Gives each fuzz target every input that once broke it, and its first seeds."""
import harness
from fuzz import seeds

FOLDER = harness.ROOT / "tests" / "fuzz"
MOST_SEEDS = 100


class Replay(harness.TestCase):
    def test_finds_and_seeds(self):
        for source in sorted(FOLDER.glob("fuzz_*.c")):
            target = source.stem.removeprefix("fuzz_")
            with self.subTest(target):
                seeds.write(target, self.work / target)
                inputs = sorted((self.work / target).iterdir())
                inputs = inputs[::1 + len(inputs) // MOST_SEEDS]
                inputs += sorted(FOLDER.glob(f"finds/{target}/*"))
                done = self.call(harness.BUILD / "tests" / "fuzz" / source.stem, *inputs)
                self.assertIn(str(inputs[-1]), done.stderr)
