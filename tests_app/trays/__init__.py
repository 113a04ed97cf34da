"""Water contents for many samples at once. Each line of a tray is an ordinary test."""
