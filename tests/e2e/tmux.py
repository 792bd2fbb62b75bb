"""A real terminal, which tests type into and read."""

import shlex
import time
from pathlib import Path

import support


class Terminal:
    """A tmux server of its own, whose one window runs a bash script."""

    def __init__(self, folder, script, columns=100, rows=20):
        self.socket = Path(folder, "tmux-socket")
        command = f"bash -c {shlex.quote(script)}; exec sleep {support.TIMEOUT}"
        self.tmux("-u", "-f", "/dev/null", "new-session", "-d", "-x", columns, "-y", rows, "-c", folder, command)
        self.tmux("set-option", "-g", "status", "off")

    def tmux(self, *arguments):
        result = support.execute(["tmux", "-S", self.socket, *arguments])
        assert result.status == 0, result.err
        return result.out

    def close(self):
        support.execute(["tmux", "-S", self.socket, "kill-server"])
        self.socket.unlink(missing_ok=True)

    def type(self, text):
        self.tmux("send-keys", "-l", "--", text)

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def state(self, name):
        return self.tmux("display-message", "-p", f"#{{{name}}}").strip()

    def screen(self, styled=False):
        return self.tmux("capture-pane", "-p", *(["-e", "-N"] if styled else []))

    def wait_until(self, holds, styled=False):
        """Gives the first screen for which this holds."""
        deadline = time.monotonic() + support.TIMEOUT
        while not holds(screen := self.screen(styled)):
            assert time.monotonic() < deadline, f"it never held; the screen is:\n{screen}"
            time.sleep(0.02)
        return screen

    def wait_for(self, *texts):
        return self.wait_until(lambda screen: all(text in screen for text in texts))
