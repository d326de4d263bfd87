"""Takes the docstrings that autodoc cannot reach from the source."""

import ast
import textwrap
from pathlib import Path

from sphinx.pycode import ModuleAnalyzer
from sphinx.util.docutils import SphinxDirective

from ledchain import parts
from ledchain_tools._hardware.catalog import PARTS


class FromSource(SphinxDirective):
    """``.. from-source:: module name Class.name`` documents those, without importing the module."""

    required_arguments, optional_arguments = 2, 99

    def run(self):
        module, *names = self.arguments
        analyzer = ModuleAnalyzer.for_file(_path_of(module), module)
        classes = {
            node.name: node
            for node in ast.parse(analyzer.code).body
            if isinstance(node, ast.ClassDef)
        }
        entries = [
            _class_entry(classes[name]) if name in classes else _value_entry(analyzer, name)
            for name in names
        ]
        return self.parse_text_to_nodes("\n".join(entries))


def _path_of(module):
    return Path(__file__).parents[2].joinpath(*module.split(".")).with_suffix(".py")


def _entry(kind, signature, text):
    return f".. {kind}:: {signature}\n\n{textwrap.indent(text, '   ')}\n"


def _value_entry(analyzer, dotted_name):
    owner, _, name = dotted_name.rpartition(".")
    text = "\n".join(analyzer.find_attr_docs()[owner, name])
    if fields := getattr(getattr(parts, name, None), "_fields", None):
        return _entry("class", f"{name}({', '.join(fields)})", text)
    return _entry("attribute" if owner else "data", name, text)


def _class_entry(node):
    texts, arguments = [ast.get_docstring(node)], ""
    for method in [each for each in node.body if isinstance(each, ast.FunctionDef)]:
        method.args.args = [ast.arg(each.arg) for each in method.args.args[1:]]
        if method.name == "__init__":
            arguments = ast.unparse(method.args)
            texts.append(ast.get_docstring(method) or "")
        elif not method.name.startswith("_"):
            signature = f"{method.name}({ast.unparse(method.args)})"
            texts.append(_entry("method", signature, ast.get_docstring(method)))
    return _entry("class", f"{node.name}({arguments})", "\n\n".join(texts))


class PartConstants(SphinxDirective):
    """The names in ``ledchain.parts``."""

    def run(self):
        return self.parse_text_to_nodes(".. data:: " + "\n          ".join(PARTS))


def setup(app):
    app.add_directive("from-source", FromSource)
    app.add_directive("part-constants", PartConstants)
