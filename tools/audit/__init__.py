"""`python3 dev.py audit`: spot checks of a finished proof. docs/audit.md says what they show.

| module | job |
| --- | --- |
| `reference/` | the plain searches, which share no code with the package |
| `kernel` | runs the real search on one unit, and sees what reaches its last stage |
| `searches` | draws parts of each search at random, and compares the two |
| `checks` | coverage, the second search and planting |
"""
