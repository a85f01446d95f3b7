"""What generates Turtle and docs. It is not installed."""
