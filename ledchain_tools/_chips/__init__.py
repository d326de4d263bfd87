"""Models of the chips, and a virtual bus and pin to hang them on."""
