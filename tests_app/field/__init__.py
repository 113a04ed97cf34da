"""A day's density tests on site: specifications, failures and their retests."""
