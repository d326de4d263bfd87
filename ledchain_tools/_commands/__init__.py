"""The ``ledchain`` command: ``cli``, and one module per subcommand, whose docstring is its help."""
