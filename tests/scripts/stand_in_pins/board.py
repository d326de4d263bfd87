"""A board with no named pins."""
