"""What clocks, resets, enables, registers and memories mean.

Each cycle has three steps: the inputs are set and the outputs read; the clocks that tick have
risen; they have fallen. A signal is a function of the step's number.
"""
from typing import Callable, NamedTuple, Optional

STEPS = 3
Signal = Callable[[int], int]


class Clock(NamedTuple):
    """As a signal it is the input that says whether it ticks in a cycle."""
    ticks: Signal
    is_default: bool = False
    is_falling: bool = False

    def inverted(self) -> "Clock":
        return self._replace(is_falling=not self.is_falling)

    def has_edge_after(self, step: int) -> bool:
        return step % STEPS == self.is_falling and bool(self.ticks(step))


class Controls(NamedTuple):
    """What `@` has put in force. Each reset comes with the enables that it waits for."""
    clock: Clock
    resets: tuple = ()
    async_resets: tuple = ()
    enables: tuple = ()
    has_default_reset: bool = False

    def within(self, clock: Optional[Clock] = None, reset: Optional[Signal] = None,
               asyncReset: Optional[Signal] = None, enable: Optional[Signal] = None) -> "Controls":
        outer = self if clock is None else Controls(clock)
        return outer._replace(resets=outer.resets + ((reset, outer.enables),) * bool(reset),
                              async_resets=outer.async_resets + (asyncReset,) * bool(asyncReset),
                              enables=outer.enables + (enable,) * bool(enable))

    def acts_after(self, step: int) -> bool:
        return self.clock.has_edge_after(step) and all(enable(step) for enable in self.enables)

    def resets_after(self, step: int) -> bool:
        return self.clock.has_edge_after(step) and any(
            reset(step) and all(enable(step) for enable in enables)
            for reset, enables in self.resets)

    def is_held(self, step: int) -> bool:
        return any(reset(step) for reset in self.async_resets)


class Circuit:
    """What a whole evaluation shares: the controls in force, and a record of the state it made."""

    def __init__(self, reset: Signal) -> None:
        self.controls = Controls(Clock(lambda _step: 1, is_default=True), ((reset, ()),),
                                 has_default_reset=True)
        self.has_clock = self.has_reset = self.has_doubtful_ports = self.has_async_reset = False
        self.clocks: set[Signal] = set()

    def under(self, controls: Controls, build: Callable[[], Signal]) -> Signal:
        outer, self.controls = self.controls, controls
        signal = build()
        self.controls = outer
        return signal

    def note_state(self, width: int, resets: bool = False) -> Controls:
        self.clocks.add(self.controls.clock.ticks)
        self.has_clock |= self.controls.clock.is_default
        self.has_reset |= resets and self.controls.has_default_reset
        self.has_async_reset |= resets and bool(self.controls.async_resets)
        self.has_doubtful_ports |= width == 0
        return self.controls

    def register(self, next: Signal, width: int, initial: int, resets: bool) -> Signal:
        controls = self.note_state(width, resets)

        def after(step: int, held: int) -> int:
            if resets and (controls.is_held(step) or controls.is_held(step + 1)
                           or controls.resets_after(step)):
                return initial
            return next(step) if controls.acts_after(step) else held
        return history(initial, after)


def history(first: object, after: Callable) -> Callable:
    """State, from its first value and how each step changes it."""
    values = [first]

    def at(step: int) -> object:
        while len(values) <= step:
            values.append(after(len(values) - 1, values[-1]))
        return values[step]
    return at


class Memory:
    def __init__(self, words: list[int]) -> None:
        self.writes: list[tuple] = []
        self.words = history(tuple(words), self.after)

    def write(self, controls: Controls, address: Signal, data: Signal, mask: Signal) -> None:
        """`mask` has a 1 for each bit that is stored."""
        self.writes.append((controls, address, data, mask))

    def after(self, step: int, held: tuple) -> tuple:
        words = list(held)
        for controls, address, data, mask in self.writes:
            if controls.acts_after(step) and address(step) < len(words):
                words[address(step)] = words[address(step)] & ~mask(step) | data(step) & mask(step)
        return tuple(words)

    def read(self, address: Signal) -> Signal:
        def word(step: int) -> int:
            words = self.words(step)
            return words[address(step)] if address(step) < len(words) else 0
        return word
