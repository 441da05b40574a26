"""Run the build of ``jupyter-book build``, quietly, and collect its warnings."""

import gc
import io
import re
from pathlib import Path
from typing import Any

from jupyter_book.config import get_final_config
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util.docutils import docutils_namespace, patch_docutils

from lecturelib.course import site as extension
from lecturelib.course.building._stopping import Stop
from lecturelib.course.common._errors import CommandError
from lecturelib.course.common._kernels import uncoloured
from lecturelib.course.common._sources import read_yaml


def render(sources: Path, site: Path, cache: Path, **overrides: Any) -> list[str]:
    """Write the site, and return Sphinx's warnings."""
    log, settings = io.StringIO(), _settings(sources) | overrides
    settings["nb_execution_cache_path"] = settings.get("nb_execution_cache_path") or str(cache)
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000)  # Or a fifth of the time goes on searching trees for garbage.
    try:
        with patch_docutils(None), docutils_namespace():
            trees = site.parent / "doctrees"
            Sphinx(sources, None, site, trees, "html", settings, status=None, warning=log).build()
    except Stop as error:
        raise CommandError(str(error)) from None
    except SphinxError as error:
        raise CommandError(f"Sphinx could not build the pages: {error}") from None
    finally:
        gc.set_threshold(*thresholds)
    text = uncoloured(log.getvalue()).replace(str(sources / "book"), "book").strip()
    return [warning for warning in re.split(r"\n(?=.*(?:WARNING|ERROR): )", text) if warning]


def _settings(sources: Path) -> dict[str, Any]:
    path = sources / "_config.yml"
    execute = read_yaml(path).get("execute") or {}
    read_yaml(sources / "_toc.yml")  # for a plain message, if it is damaged
    usual = {"latex_individualpages": False, "external_toc_path": "_toc.yml"}
    try:
        settings, _ = get_final_config(user_yaml=path, cli_config=usual, sourcedir=sources)
    except ValueError as error:
        raise CommandError(f"{path}: {error}") from None
    if extension.__name__ not in settings["extensions"]:  # Such a book leaves the running to us.
        settings["extensions"].append(extension.__name__)
        settings.update(nb_execution_mode="cache", nb_execution_timeout=execute.get("timeout", 600))
    return settings
