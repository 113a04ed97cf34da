"""What the register of tins gives a test, and which drafts hold a tin."""
