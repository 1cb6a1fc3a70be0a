"""A design with all that version 2 of the IR adds."""
from .codec import (ANY_INPUT, ASSERT, ASSUME, ASYNC_RESET, BIG_INT, BITS, CLOCK, COVER,
                    FALLING_EDGE, INT, NONE, OF_INSTANCE, OF_MEMORY, OF_MODULE, OF_NET, PIN, PRINT,
                    REAL, RESET, SYNCHRONISER, TABLE, TEXT, Attribute, Check, Detail, Write)
from .netlists import Maker

MODEL, BOX, TOP = range(3)


def flagged_register(m, flags, line, following, **connections):
    register = m.register(m.width(following), name=f"r{line}", position=m.position(line))
    m.module.nodes[register.output].b = flags
    vars(register).update(next=following, **connections)
    return register.output


def add_black_box(m):
    """Its model has a register, and so a clock that the box itself lacks."""
    clk, ref = m.input("clk", role=CLOCK), m.input("ref")
    m.output("fast", ref)
    m.output("locked", flagged_register(m, 0, 1, m.const(1, 1), clock=clk))
    m.start("pll", is_black_box=1, position=m.position(2), model=MODEL, model_inputs=1)
    m.module.inputs = [m.port("clk", 1, NONE, CLOCK), m.port("ref", 1, NONE)]
    m.module.outputs = [m.port("fast", 1, NONE), m.port("locked", 1, NONE)]
    m.module.parameters = [(m.string(name), kind, m.string(text)) for name, kind, text in [
        ("PERIOD", REAL, "-1.5e+3"), ("SEED", BIG_INT, "-4294967296"), ("MASK", BITS, "0110")]]


def add_checks(m, clk, rst, x, state):
    bit, scope = m.node("any", 1, x), m.string("unit")
    m.module.checks = [
        Check(ASSERT, m.string("holds\0"), scope, m.position(20), 0, clk, m.node("not", 1, rst),
              bit, [(m.string("state"), state, x), (m.string("nothing"), m.record(), NONE)]),
        Check(ASSUME, m.string("given"), 0, m.position(21), 0, condition=bit),
        Check(COVER, m.string("reached"), 0, m.position(22), 0, clk, condition=bit),
        Check(PRINT, 0, 0, m.position(23), 0, clk, watches=[(0, 0, bit)])]


def everything():
    """Only its checks and its model need `clk` and `rst`. Each feature has a line of its own."""
    m = Maker("pll_model")
    m.design.version, m.design.declares_clocks, m.design.has_hints = 2, 1, True
    add_black_box(m)
    m.start("board", position=m.position(3))
    clk, rst = m.input("clk", role=CLOCK), m.input("rst", role=RESET)
    aclk = m.input("aclk", role=CLOCK)
    a, b, pins = m.input("a", 4), m.input("b", 4), m.input("pins", 2, role=PIN)
    m.module.inputs[aclk].position, m.module.inputs[pins].position = m.position(4), m.position(5)
    bit = m.node("slice", 1, a, 0)
    fast, locked = m.instance(BOX, [clk, aclk], "clocks")
    x = flagged_register(m, FALLING_EDGE, 6, m.node("div", 4, a, b), clock=aclk)
    x = flagged_register(m, ASYNC_RESET, 7, m.node("mod", 4, x, b), clock=aclk, reset=locked)
    x = flagged_register(m, SYNCHRONISER, 8, x, clock=fast)
    probe = m.node("buffer", 4, m.node("not", 4, x), name="probe", position=m.position(9))
    level = m.node("drive", 1, m.node("slice", 1, pins, 1), bit, locked)
    m.module.kept = [probe, level]
    ram = m.memory(4, 3, [1, 2, 3], "store")
    m.module.writes = [Write(ram, 0, aclk, m.node("slice", 2, b, 0), a, x),
                       Write(ram, 0, aclk, level, b, a)]
    m.module.write_positions = [m.position(10), m.position(11)]
    m.output("out", m.node("read", 4, a, ram))
    state = m.union("state", Idle=NONE, Busy=m.array(3))
    m.module.types = [(x, state)]
    m.module.attributes = [Attribute(OF_MODULE, 0, (m.string("top"), INT, 1)),
                           Attribute(OF_NET, probe, (m.string("keep"), INT, 1)),
                           Attribute(OF_MEMORY, ram, (m.string("style"), TEXT, m.string("block"))),
                           Attribute(OF_INSTANCE, 0, (m.string("site"), BIG_INT, m.string("7")))]
    add_checks(m, clk, rst, x, state)
    m.testcase("controlled", [(1, 0, 3, 2), (2, 0, 1, 3)], 30)
    m.testcase("any", [], 31)
    m.testcase("plain", [(0, 0, 0, 1)], 32)
    m.design.details = [Detail(TABLE, [0b011, 0b101], [15, 3]), Detail(ANY_INPUT)]
    return m.design
