"""`python3 dev.py bench`: the timings of docs/performance.md, with a function for each table."""
