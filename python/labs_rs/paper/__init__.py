"""Recomputes the claims of Mertens' paper of 1996, for the command `labs-rs reproduce`."""
