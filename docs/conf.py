"""Sphinx settings."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent / "_ext"))

project = "ledchain"
author = "The ledchain authors"
copyright = "2026, the ledchain authors"

extensions = ["sphinx.ext.autodoc", "docstrings", "generated", "listings"]
exclude_patterns = ["_build"]
autoclass_content = "both"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
autodoc_preserve_defaults = True
highlight_language = "text"
smartquotes = False  # so that an option or an error's text can be copied and searched for

html_theme = "sphinx_rtd_theme"
html_static_path = ["_static"]
html_css_files = ["theme_fixes.css"]
