"""Facts about the parts and the platforms that only a desktop needs."""
