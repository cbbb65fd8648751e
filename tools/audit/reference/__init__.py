"""Slow and plain searches, written from the definitions and docs/algorithms/.

They use NumPy and nothing of labs-rs. Each lists what a kernel must not drop, and takes no short
cut but those that it names. An array of spins holds one sequence in each column.
"""
