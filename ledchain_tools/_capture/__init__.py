"""Reads the files of logic analysers, oscilloscopes and simulators. It knows nothing of LEDs."""
