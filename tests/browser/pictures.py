"""Makes the README's pictures from real output, in the folder that the argument names."""

from __future__ import annotations

import html
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, replace
from pathlib import Path

from chromium import Tab, new_tab
from main import BINARY, HERE, parse

SAMPLES = HERE.parent / "samples"
RULES = 'copy level ["INFO" | "ERROR"] " " copy part some letter to ipv4 copy host ipv4'
# The eight colours of a terminal, and then its usual foreground and background.
PALETTE = ("#16191d", "#e5645e", "#7fc97a", "#e8c15a", "#2f62b8", "#c792ea", "#62c6cf", "#f2f4f6", "#d5d9de", "#16191d")


@dataclass(frozen=True)
class Style:
    foreground: int = 8
    background: int = 9
    attributes: frozenset[int] = frozenset()

    def after(self, code: int) -> Style:
        if code == 0:
            return Style()
        if code // 10 == 3:
            return replace(self, foreground=min(code - 30, 8))
        if code // 10 == 4:
            return replace(self, background=code - 40)
        return replace(self, attributes=self.attributes | {code})

    def css(self) -> str:
        colors = [PALETTE[self.foreground], PALETTE[self.background]]
        color, background = reversed(colors) if 7 in self.attributes else colors
        looks = {1: "font-weight:bold", 2: "opacity:.7", 4: "text-decoration:underline"}
        return ";".join([f"color:{color};background:{background}", *(looks.get(code, "") for code in self.attributes)])


def terminal_page(screen: str) -> str:
    """HTML for what `tmux capture-pane -e` prints."""
    style, spans = Style(), []
    for codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b]+)", screen.rstrip("\n")):
        if text:
            spans.append(f'<span style="{style.css()}">{html.escape(text)}</span>')
            continue
        for code in codes.split(";"):
            style = style.after(int(code or 0))
    looks = f"margin:0;padding:10px;width:max-content;background:{PALETTE[9]};font:13px/15px 'DejaVu Sans Mono'"
    return f'<!DOCTYPE html><meta charset="utf-8"><body style="margin:0"><pre style="{looks}">{"".join(spans)}</pre>'


def editor_screen(folder: Path) -> str:
    def tmux(*arguments: str) -> str:
        command = ["tmux", "-u", "-f", "/dev/null", "-S", str(folder / "socket"), *arguments]
        return subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout

    editor = [str(BINARY), "--live", "--color", "always", "-a", "-o", "table", "-e", RULES, "deploy.log"]
    tmux("new-session", "-d", "-x", "116", "-y", "10", "-c", str(SAMPLES), *editor)
    try:
        deadline = time.monotonic() + 30
        # The count comes from one task, and the names of the lit words from another.
        while not re.search(r"^ +level .*3 matches", tmux("capture-pane", "-p"), re.M | re.S):
            if time.monotonic() > deadline:
                sys.exit("the editor shows no results")
            time.sleep(0.1)
        return tmux("capture-pane", "-p", "-e", "-N")
    finally:
        tmux("kill-server")


def picture_of(tab: Tab, file: Path, page: str, selector: str) -> bytes:
    """The page, cut off at the right and lower edges of an element."""
    file.write_text(page, encoding="utf-8")
    tab.open(file)
    box = tab.evaluate(f"document.querySelector({selector!r}).getBoundingClientRect().toJSON()")
    return tab.picture(box["right"] + box["left"], box["bottom"])


def main(target: Path) -> None:
    target.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="parse-pictures-") as name, new_tab(940, 900) as tab:
        folder = Path(name)
        editor = terminal_page(editor_screen(folder))
        (target / "live.png").write_bytes(picture_of(tab, folder / "live.html", editor, "pre"))
        diagram = parse("--diagram", "-f", str(SAMPLES / "sum.red"))
        (target / "diagram.png").write_bytes(picture_of(tab, folder / "sum.html", diagram, "section:last-of-type"))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
