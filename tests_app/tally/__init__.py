"""What the lab did in a period, what that comes to at its prices, and how quickly it was done."""
