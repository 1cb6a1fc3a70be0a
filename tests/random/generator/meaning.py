"""What expressions mean.

A signal is a function from a cycle's number to a value; a software int is a constant one.
An expression's `meaning` takes an environment (a dict from names to signals and modules) and
builds its signal, as the compiler's evaluator builds hardware: once for each time it is reached.
"""
from typing import Callable, NamedTuple

# The environment's entry for the Circuit; no Gemini name can collide with it.
CIRCUIT = "<circuit>"


class Circuit:
    """What a whole evaluation shares: the reset signal, and a record of the state it made."""

    def __init__(self, reset):
        self.reset = reset
        self.has_clock = self.has_reset = self.has_empty_state = False

    def note_state(self, width, resets=False):
        self.has_clock = True
        self.has_reset |= resets
        self.has_empty_state |= width == 0


class Expr(NamedTuple):
    """The text is an atom, so it can stand anywhere without brackets."""
    text: str
    meaning: Callable

    def __str__(self):
        return self.text


class Declaration(NamedTuple):
    """`extend` takes an environment and returns it with the declared names added."""
    text: str
    extend: Callable


def remembered(signal):
    values = {}

    def at(cycle):
        if cycle not in values:
            values[cycle] = signal(cycle)
        return values[cycle]
    return at


def steady(value):
    return lambda _cycle: value


def lift(function, *signals):
    return remembered(lambda cycle: int(function(*[signal(cycle) for signal in signals])))


def constant(text, value):
    return Expr(text, lambda _env: steady(value))


def named(name):
    return Expr(name, lambda env: env[name])


def pure(text, function, *operands):
    """An expression whose value in a cycle is a function of its operands' in that cycle."""
    return Expr(text, lambda env: lift(function, *[operand.meaning(env) for operand in operands]))


def same(text, operand):
    return Expr(text, operand.meaning)


def value_declaration(text, name, expr):
    return Declaration(text, lambda env: {**env, name: expr.meaning(env)})


def recursive(text, names, values):
    """A `val rec` whose every loop passes through a register."""
    def extend(env):
        signals = []
        env = {**env, **{name: lambda cycle, i=i: signals[i](cycle)
                         for i, name in enumerate(names)}}
        signals += [value.meaning(env) for value in values]
        return env
    return Declaration(text, extend)


def extend_by(env, declarations):
    for declaration in declarations:
        env = declaration.extend(env)
    return env


def let(declarations, body):
    lines = "".join(f"\n{declaration.text}" for declaration in declarations)
    return Expr(f"(let{lines}\nin {body} end)".replace("\n", "\n  "),
                lambda env: body.meaning(extend_by(env, declarations)))


def delayed(env, signal, width, cycles):
    if cycles:
        env[CIRCUIT].note_state(width)
    return lambda cycle: signal(cycle - cycles) if cycle >= cycles else 0


def registered(env, signal, width, initial):
    env[CIRCUIT].note_state(width, resets=True)
    reset = env[CIRCUIT].reset
    return lambda cycle: signal(cycle - 1) if cycle and not reset(cycle - 1) else initial
