"""Judges a captured signal against a part's datasheet, and looks for the cause of a fault."""
