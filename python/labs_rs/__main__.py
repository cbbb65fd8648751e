"""`python -m labs_rs`, the same as the `labs-rs` command."""

from .cli import program

if __name__ == "__main__":
    program()
