"""The filters that every template can use."""
