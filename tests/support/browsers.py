"""Real browsers, as Debian installs them."""

import os
import shutil

import pytest


def installed(*names):
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {names[0]}")
    return path


def downloaded(page, control):
    with page.expect_download() as download:
        control.click()
    return download.value.path()


def shown_value(page):
    return float(page.locator("#answer .value b").inner_text().replace("−", "-"))
