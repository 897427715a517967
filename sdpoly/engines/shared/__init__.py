"""Hold what the engines have in common, so that no engine imports another.

`protocol` says what an engine is, and `admission` whether its work fits the machine. `weights`,
`streamed`, `rational` and `quotients` each turn one kind of computation into every kind of answer.
`modular_guard` repeats work modulo a prime.
"""
