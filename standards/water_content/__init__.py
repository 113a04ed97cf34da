"""Water content by oven drying: as a test of its own, and for every method that weighs a tin."""
