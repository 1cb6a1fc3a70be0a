"""Names that are legal in Gemini and awkward in some target."""

AWKWARD = """
    reg wire input output inout assign always begin endmodule integer signed logic byte int
    entity signal process next abs loop port map is to all bus label range select default context
    std_logic unsigned resize rising_edge work ieee std rtl this super switch delete true bool
    clk rst out CLK Rst OUT clk_1 out_1 a A x X data Data DATA data_0 data_1 x_1 n1 n2 n5_o t0 t1
    _a _0 a_ a__b __ unused mem q i names latch model top
""".split() + ["a_very_long_name" * 12]

LABELS = "a b B a_b ab data valid reg next x_ _x Z out".split()


class Names:
    """Hands out each name once, so that none is ever shadowed or captured."""

    def __init__(self, seed, awkwardness):
        self.seed, self.awkwardness, self.taken = seed, awkwardness, set()

    def fresh(self, rng, stem):
        name, awkward = rng.choice(AWKWARD), rng.random() < self.awkwardness
        return self.claim(name) if awkward and name not in self.taken else self.plain(stem)

    def for_module(self, rng, stem):
        """Designs can share a simulator's run only if their modules' names differ."""
        stem = f"{stem}{self.seed}_"
        return self.fresh(rng, stem) if rng.random() < 0.3 else self.plain(stem)

    def plain(self, stem):
        return self.claim(f"{stem}{len(self.taken)}")

    def claim(self, name):
        self.taken.add(name)
        return name
