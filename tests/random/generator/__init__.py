"""Random well-typed Gemini programs, with their meanings worked out here in plain arithmetic.

A rule (see site.py) makes an expression of a wanted type and delay from smaller ones. Each
expression is its text together with its meaning (meaning.py), and program.py puts a design
around them. The other modules hold the rules, and importing one registers them.
"""
from . import (aggregates, choice, constants, controls, externs, hierarchy, idioms, library,
               memories, module_values, operators, signed_numbers, software, state)
from .program import Program
from .site import RULES

__all__ = ["RULES", "Program", "aggregates", "choice", "constants", "controls", "externs",
           "hierarchy", "idioms", "library", "memories", "module_values", "operators",
           "signed_numbers", "software", "state"]
