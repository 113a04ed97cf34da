"""What every method in the registry must do. A new method joins these tests by its worked example."""
