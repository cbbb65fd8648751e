"""`python -m labs_rs`, the same as the `labs-rs` command."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
