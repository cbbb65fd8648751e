"""The settings of the site that `python3 dev.py docs` builds."""

import shutil
from pathlib import Path

import labs_rs
from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml
from sphinx.application import Sphinx
from sphinx.writers.html5 import HTML5Translator

project, release = "labs-rs", labs_rs.__version__
root_doc = "README"
include_patterns = [
    "README.md",
    "CHANGELOG.md",
    "docs/**",
    "proofs/README.md",
    "python/**/README.md",
]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinxarg.ext"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 4
# Or `--skew` would get a dash, and quotes in the options' help would curl.
smartquotes = False

autodoc_typehints = "none"
autodoc_preserve_defaults = True
default_role = "literal"
# In this style, one line may describe several names.
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_param = False
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"{project} {release}"
html_math_renderer = "mathml"
html_static_path = ["style"]
html_css_files = ["site.css"]
html_copy_source = html_show_copyright = False

CONTENTS = {
    "Guides": "guides/radar guides/optimiser guides/bernasconi guides/new-length guides/record",
    "Manual": "python command codes notations files writing long-runs devices baselines models",
    "Reference": "functions options",
    "Evidence": "records audit performance paper ../proofs/README "
    "../python/labs_rs/records/data/README",
    "Algorithms": "algorithms algorithms/tree algorithms/fold algorithms/fold-on-a-gpu "
    "algorithms/fold-in-a-box algorithms/match algorithms/periodic algorithms/heuristic "
    "algorithms/design glossary",
    "Project": "platforms ../CHANGELOG development",
}


def add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    """Sphinx wants the menu in the first page, where it would show in the repository."""
    for caption, pages in CONTENTS.items() if page == root_doc else ():
        entries = "".join(f"docs/{name}\n" for name in pages.split())
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n{entries}```\n"


def escape_bars(app: Sphinx, *about: object) -> None:
    """In a docstring |C| is a magnitude, and no substitution of reStructuredText."""
    lines = about[-1]
    assert isinstance(lines, list)
    lines[:] = [line.replace("|", r"\|") for line in lines]


def write_mathml(translator: HTML5Translator, node: nodes.Element) -> None:
    """Browsers typeset MathML by themselves, so the site needs no script from elsewhere."""
    is_block = isinstance(node, nodes.math_block)
    formula = tex2mathml(node.astext(), as_block=is_block)
    # A browser would stretch each bracket to the whole line's height, and pad each slash.
    formula = formula.replace("<mo>/</mo>", "<mi>/</mi>").replace("<mo>", '<mo stretchy="false">')
    translator.body.append(f'<div class="formula">{formula}</div>' if is_block else formula)
    raise nodes.SkipNode


def add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_contents)
    app.connect("autodoc-process-docstring", escape_bars)
    app.connect("build-finished", add_index)
    app.add_html_math_renderer("mathml", (write_mathml, None), (write_mathml, None))
