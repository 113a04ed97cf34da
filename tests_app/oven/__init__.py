"""The tins that await a dry mass, from any method."""
