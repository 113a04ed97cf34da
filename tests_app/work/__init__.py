"""What is promised for when, who has it, and how far it has come."""
