"""The numba kernels: arrays in, arrays out.

Kernels trust their arguments, check no bounds and allocate nothing. `state` describes what they
work on, `sweep` runs the chain and `prediction` evaluates stored draws.
"""
