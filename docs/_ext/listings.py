"""Turns a paragraph that is only a link to an example into its listing.

On a repository's web page, which cannot include a file, the link stays. One whose text starts with
"From" leaves out the imports and the chain.
"""

import re

_LINK = re.compile(r"(?m)^`(From )?(\S+\.py) <\.\./examples/\2>`__$")


def _listing(link):
    is_part, name = link.groups()
    path = f"../examples/{name}"
    caption = f"From :download:`{name} <{path}>`, which has the rest" if is_part else name
    options = [":language: python", f":caption: {caption}"]
    if is_part:
        options.append(":start-at: canvas =")
    return "\n   ".join([f".. literalinclude:: {path}", *options])


def _expand(app, page, source):
    source[0] = _LINK.sub(_listing, source[0])


def setup(app):
    app.connect("source-read", _expand)
