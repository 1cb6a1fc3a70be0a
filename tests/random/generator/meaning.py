"""What expressions mean.

A signal is a function from a step's number (see clocking.py) to a value; a software int is a
constant one. An expression's `meaning` takes an environment (a dict from names to signals and
modules) and builds its signal, as the compiler's evaluator builds hardware: once for each time it
is reached.
"""
from typing import Callable, NamedTuple

# The environment's entry for the Circuit; no Gemini name can collide with it.
CIRCUIT = "<circuit>"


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

    def at(step):
        if step not in values:
            values[step] = signal(step)
        return values[step]
    return at


def steady(value):
    return lambda _step: value


def lift(function, *signals):
    return remembered(lambda step: int(function(*[signal(step) for signal in signals])))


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
        env = {**env, **{name: lambda step, i=i: signals[i](step)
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
    for _ in range(cycles):
        signal = env[CIRCUIT].register(signal, width, 0, resets=False)
    return signal


def registered(env, signal, width, initial):
    return env[CIRCUIT].register(signal, width, initial, resets=True)
