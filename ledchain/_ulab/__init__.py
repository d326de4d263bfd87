"""The jobs that ulab does at C speed, on boards that have it."""
