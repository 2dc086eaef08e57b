"""Makes the README's pictures from lpsolve's own output. Needs the test extra and Chromium."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright
from rich.console import Console
from rich.text import Text

DOCS = Path(__file__).parent
PROBLEMS = DOCS.parent / "problems"


def output(*arguments):
    command = [sys.executable, "-m", "lpsolve", *map(str, arguments)]
    environment = os.environ | {"FORCE_COLOR": "1", "COLUMNS": "64", "TERM": "xterm"}
    return subprocess.run(
        command, capture_output=True, text=True, check=True, env=environment
    ).stdout


def trace_page():
    lines = output("--trace", PROBLEMS / "three-resources.lp").splitlines()
    first, last = (
        next(k for k, line in enumerate(lines) if word in line)
        for word in ("Tableau 1", "Optimal:")
    )
    console = Console(record=True, file=io.StringIO(), width=64)
    console.print(Text.from_ansi("\n".join(lines[first : last + 1])))
    style = "font: 14px/1.2 'DejaVu Sans Mono', monospace; width: max-content; padding: 1em"
    return console.export_html(
        inline_styles=True, code_format=f'<pre style="{style}">{{code}}</pre>'
    )


with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    page = browser.new_page(viewport={"width": 1200, "height": 1200}, device_scale_factor=1.5)
    page.set_content(trace_page())
    page.locator("pre").screenshot(path=DOCS / "trace.png")
    page.set_content(output("report", PROBLEMS / "pentagon.lp", "-o", "-"))
    for _ in range(3):
        page.click("#next")
    page.locator("figure").screenshot(path=DOCS / "geometry.png")
