"""--live in a real terminal."""

import gzip
import os
import re
import signal
import time
from pathlib import Path

import support
from tmux import Terminal

LOG = "a 10.0.0.1 up\nb\nc 10.0.0.2 down\n"
BLUE, YELLOW, GREEN, RED = "44", "43", "42", "41"
ENDLESS = "(n: 0 forever [n: 1 - n])"


def on_background(screen, color):
    """The runs of text that have this background."""
    runs, background = [""], None
    for codes, text in re.findall(r"\x1b\[([\d;]*)m|([^\x1b])", screen):
        for code in codes.split(";") if not text else []:
            background = None if code in ("", "0", "49") else code if re.fullmatch(r"4[0-7]", code) else background
        if text and text != "\n" and background == color:
            runs[-1] += text
        elif text and runs[-1]:
            runs.append("")
    return [run for run in runs if run]


@support.needs_tool("tmux")
class LiveCase(support.Case):
    def setUp(self):
        super().setUp()
        self.write("log", LOG)

    def start(self, arguments, before="", **size):
        """The editor's process number, output, status and the terminal's settings around it go to files."""
        editor = f"{before} bash -c 'echo $$ > pid; exec parse \"$@\"' - --live {arguments} > out"
        script = f"trap : INT; stty -g > before; echo earlier; {editor}; echo $? > status; stty -g > after; echo ended"
        terminal = Terminal(self.folder, script, **size)
        self.addCleanup(terminal.close)
        terminal.wait_for("Enter accept")
        return terminal

    def finish(self, terminal, *keys):
        """Gives the status and the output, and checks that the terminal is as it was."""
        if keys:
            terminal.press(*keys)
        terminal.wait_for("earlier", "ended")
        self.assertEqual(self.read("after"), self.read("before"))
        self.assertEqual([terminal.state(name) for name in ("alternate_on", "keypad_flag", "cursor_flag")], list("001"))
        terminal.close()
        return int(self.read("status")), self.read("out").decode()

    def wait_for_colors(self, terminal, expected):
        terminal.wait_until(lambda screen: {c: on_background(screen, c) for c in expected} == expected, styled=True)


class Typing(LiveCase):
    def test_matches_are_lit_and_the_command_gives_the_rows(self):
        terminal = self.start("-a log")
        terminal.type('keep copy host ipv4 " " keep copy state some letter')
        terminal.wait_for("2 matches", "│ 10.0.0.1 up", "│ 10.0.0.2 down")
        colors = {YELLOW: [" host ", "10.0.0.1", "10.0.0.2"], GREEN: [" state ", "up", "down"], BLUE: [" ", " "]}
        self.wait_for_colors(terminal, colors)
        status, command = self.finish(terminal, "Enter")
        self.assertEqual((status, self.shell(command).out), (0, "10.0.0.1 up\n10.0.0.2 down\n"))

    def test_output_that_is_cut_off_says_so(self):
        self.write("wide", f"{'1' * 38}\n{'2' * 39}\n")
        self.start("-l -e 'some digit' wide").wait_for(f"│ {'1' * 38}\n", f"│ {'2' * 37}…\n")

    def test_escape_leaves_with_status_1(self):
        self.assertEqual(self.finish(self.start("-e digit log"), "Escape"), (1, ""))

    def test_an_unknown_key_is_not_escape(self):
        terminal = self.start("-a -e ipv log")
        terminal.press("M-x", "C-F5", "4")
        terminal.wait_for("2 matches")

    def test_editing_keys(self):
        terminal = self.start("-e 'one two three' log")
        terminal.press("C-w", "Home", "Delete", "Right", "é", "C-e", "BSpace", "Left", "C-k", "!")
        self.assertEqual(self.finish(terminal, "Enter"), (0, "parse 'née tw!' log\n"))

    def test_a_pasted_line_break_is_not_enter(self):
        terminal = self.start("-a log")
        terminal.tmux("set-buffer", 'ipv4 ; a host\n" up"')
        terminal.tmux("paste-buffer", "-p")
        terminal.wait_for("1 match")
        self.assertEqual(self.shell(self.finish(terminal, "Enter")[1]).out, "10.0.0.1 up\n")

    def test_a_mistake_is_marked_in_the_rules(self):
        terminal = self.start("-a log")
        terminal.type('"界" | digt')
        lines = terminal.wait_for("^ digt has no value").splitlines()
        self.assertEqual(lines[1].index("^"), lines[0].index("digt") + 1)
        self.wait_for_colors(terminal, {RED: ["d"]})

    def test_a_mismatch_is_marked_in_the_input_and_brought_into_view(self):
        self.write("a.json", "[\r\n" + '"é",\r\n' * 90_000 + '"é" 2]\r\n')
        terminal = self.start("-g json a.json")
        lines = terminal.wait_for('90002 "é" 2]', '^ expected "," or "]"').splitlines()
        [row] = [number for number, line in enumerate(lines) if line.startswith("90002")]
        self.assertEqual(lines[row + 1].index("^"), lines[row].index("2]"))

    def test_lines_that_all_fail_show_how_far_the_rules_came(self):
        terminal = self.start("""-l -e 'letter " " ipv4 " downs"' log""")
        terminal.wait_for("no matching line", '^ expected digit or " downs"')

    def test_tab_completes_and_help_describes(self):
        self.write("g.red", "hostess: [ipv4] main: [hostess]")
        terminal = self.start("-a -f g.red log")
        for typed, offered, rules in [("so", "at least once", "some "), ("hoste", "hostess: [ipv4]", "some hostess ")]:
            terminal.type(typed)
            terminal.wait_for("Tab: ", offered)
            terminal.press("Tab")
            terminal.wait_for(f"scan>  {rules}".strip() + "\n")
        terminal.type("| ip")
        terminal.press("Tab")
        terminal.wait_for("| ipv\n", "Tab: ipv4  ipv6")
        terminal.type("4")
        terminal.wait_for("ipv4: an IPv4 address")
        self.assertEqual(self.finish(terminal, "Enter"), (0, "parse -a -f g.red -e 'some hostess | ipv4' log\n"))

    def test_the_modes(self):
        modes = [("whole>", "no match", ""), ("lines>", "1 matching line", "-l "), ("scan>", "7 matches", "-a ")]
        for presses, (prompt, summary, option) in enumerate([*modes, ("regex>", "no matching line", "-E ")]):
            with self.subTest(prompt):
                terminal = self.start("-s -e lower log" if presses != 2 else "-s -e 'some lower | \"10\"' log")
                terminal.press(*["C-t"] * presses, "End")
                terminal.wait_for(prompt, summary)
                self.assertIn(option, self.finish(terminal, "Enter")[1])

    def test_the_command_is_quoted_and_keeps_the_other_options(self):
        self.write("-it's", "a 'b'\n")
        terminal = self.start("""-nE "'(.)'" -t '<$1>' -- "-it's" """)
        terminal.wait_for("1:a <b>")
        self.wait_for_colors(terminal, {YELLOW: [" $1 ", "b"]})
        self.assertEqual(self.shell(self.finish(terminal, "Enter")[1]).out, "1:a <b>\n")

    def test_edits_show_as_a_diff_and_change_no_file(self):
        for options in ("", "-i --backup .old"):
            terminal = self.start(f"""-a {options} -e 'change ipv4 "x"' log""")
            terminal.wait_for("diff", "│ -a 10.0.0.1 up", "│ +a x up")
            self.wait_for_colors(terminal, {BLUE: ["10.0.0.1", "10.0.0.2"]})
            self.assertIn(options, self.finish(terminal, "Enter")[1])
            self.assertEqual((self.read("log").decode(), list(self.folder.glob("log?*"))), (LOG, []))

    def test_a_query_shows_its_rows(self):
        self.write("t.csv", "city,n\nBern,1\nBern,2\n")
        terminal = self.start("-G city -T 'sum n' t.csv")
        terminal.wait_for("2 records", "│ Bern,3")


class Inputs(LiveCase):
    def test_resizing(self):
        terminal = self.start("-a -e ipv4 log")
        for columns, rows in [(3, 2), (1, 1), (30, 8), (160, 50), (60, 10)]:
            terminal.tmux("resize-window", "-x", columns, "-y", rows)
            if columns >= 30:
                terminal.wait_until(lambda screen, last=rows - 1: "2 matches" in "".join(screen.splitlines()[last:]))
                self.assertEqual("│" in terminal.screen(), columns >= 60)
        self.assertEqual(self.finish(terminal, "Enter"), (0, "parse -a ipv4 log\n"))

    def test_wide_characters_wrap_and_move_the_cursor_by_two(self):
        self.write("wide", "x" + "界" * 40 + "e\u0301🙂\n")
        terminal = self.start("-a wide")
        terminal.type('"界e\u0301🙂"')
        lines = terminal.wait_for("1 match").splitlines()
        self.wait_for_colors(terminal, {BLUE: ["界e\u0301🙂"]})
        self.assertEqual(terminal.state("cursor_x"), str(len("scan>  ") + 7))
        self.assertEqual([line.split("│")[0].strip() for line in lines[4:6]], ["1 x" + "界" * 28, "界" * 12 + "e\u0301🙂"])

    def test_control_characters_are_drawn(self):
        self.write("odd", b"a\x1b[2J\x1b]2;title\x07\x00\xff\xc2\x9b\n")
        terminal = self.start("-l -e 'to end' odd", columns=140)
        drawn = r"a\x1B[2J\x1B]2;title\x07\x00\xFF\u009B"
        terminal.wait_for(f"1 {drawn}", f"│ {drawn}")
        self.assertNotEqual(terminal.state("pane_title"), "title")

    def test_bytes_show_as_a_dump(self):
        self.write("bytes", b"\x89\x00\x02hi")
        terminal = self.start("-b -e 'skip set n u16be n skip u8' bytes")
        terminal.wait_for("00000000 89 00 02 68 69", "^ expected u8")
        self.wait_for_colors(terminal, {YELLOW: [" n ", "00", "02", ".."]})

    def test_saved_forms_show_as_the_rules_see_them(self):
        self.write("log.gz", gzip.compress(LOG.replace("\n", "\r\n").encode("utf-16")))
        terminal = self.start("-a -e ipv4 log log.gz")
        terminal.press("C-n")
        terminal.wait_for("log.gz (2 of 2)", "3 c 10.0.0.2 down  ", "2 matches")
        self.wait_for_colors(terminal, {BLUE: ["10.0.0.1", "10.0.0.2"]})

    def test_a_pipe_is_followed(self):
        os.mkfifo(self.folder / "gate")
        terminal = self.start("-a -e ipv4", before="(cat log; cat gate) |")
        terminal.wait_for("<stdin>", "2 matches so far")
        self.write("gate", "10.0.0.3\n")
        terminal.wait_until(lambda screen: "4 10.0.0.3" in screen and "3 matches" in screen and "so far" not in screen)
        self.assertEqual(self.finish(terminal, "Enter"), (0, "parse -a ipv4\n"))

    def test_an_endless_pipe_is_cut_and_that_is_said(self):
        terminal = self.start("--max-memory 32M -E y", before="yes |")
        terminal.wait_for("4194304 matching lines in the first 8 MB")

    def test_a_gigabyte(self):
        megabytes = 40 if support.SANITIZED else 1024
        with open(self.folder / "large", "wb") as large:  # mostly holes, which take no room
            for number in range(megabytes):
                large.seek(number << 20)
                large.write(b"\n10.0.0.1\n")
            large.write(b"last 10.0.0.9\n")
        terminal = self.start("-a large")
        terminal.type("ipv4")
        terminal.wait_for("2 10.0.0.1", f"{megabytes + 1} matches")
        terminal.press("C-g")
        terminal.wait_for(f"{2 * megabytes + 1} last 10.0.0.9")
        self.wait_for_colors(terminal, {BLUE: ["10.0.0.1", "10.0.0.9"]})

    def test_scrolling_passes_from_one_excerpt_to_the_next(self):
        self.write("long", "".join(f"{number:>5} {'x' * 990}\n" for number in range(1, 401)))
        terminal = self.start("-E '^ *(120|3) ' long", columns=400, rows=60)

        def lines_in(screen):
            return re.findall(r"^ *(\d+) +\1 x", screen, re.M)

        shown = lines_in(terminal.wait_until(lines_in))
        for key, wanted in [("PageDown", "120"), ("PageUp", "3")]:
            while wanted not in shown:
                terminal.press(key)
                screen = terminal.wait_until(lambda screen, top=shown[:1]: lines_in(screen)[:1] not in ([], top))
                shown = lines_in(screen)
            self.wait_for_colors(terminal, {YELLOW: [" $1 ", wanted]})


def processes_in(folder):
    """Those of the binary."""
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if (process / "cwd").readlink() == folder and (process / "exe").readlink() == support.BINARY:
                found.append(process.name)
        except OSError:
            pass
    return found


@support.needs_path("/proc/self/cwd")
class Endings(LiveCase):
    def wait_for_processes(self, count):
        deadline = time.monotonic() + support.TIMEOUT
        while len(processes_in(self.folder)) != count and time.monotonic() < deadline:
            time.sleep(0.02)
        self.assertEqual(len(processes_in(self.folder)), count)

    def test_typing_goes_on_beside_endless_rules(self):
        terminal = self.start("-a log")
        terminal.type(ENDLESS)
        terminal.wait_for("matching...", "1 a 10.0.0.1 up")
        terminal.press("C-u")
        terminal.type("ipv4")
        terminal.wait_for("2 matches")
        self.wait_for_processes(1)

    def test_a_signal_restores_the_terminal_and_leaves_no_process(self):
        crashes = [] if support.SANITIZED else [signal.SIGABRT]
        for number in [signal.SIGTERM, signal.SIGINT, signal.SIGHUP, *crashes]:
            with self.subTest(number):
                terminal = self.start(f"-e '{ENDLESS}' log", before="ulimit -c 0;")
                terminal.wait_for("matching...")
                os.kill(int(self.read("pid")), number)
                self.assertEqual(self.finish(terminal), (128 + number, ""))
                self.wait_for_processes(0)

    def test_control_c(self):
        self.assertEqual(self.finish(self.start("log"), "C-c"), (130, ""))

    def test_no_process_outlives_a_killed_editor_or_its_terminal(self):
        for end in (lambda _: os.kill(int(self.read("pid")), signal.SIGKILL), Terminal.close):
            terminal = self.start(f"-e '{ENDLESS}' log")
            terminal.wait_for("matching...")
            end(terminal)
            self.wait_for_processes(0)
            terminal.close()


class Refusals(support.Case):
    def test_what_cannot_be_shown(self):
        self.write("log", LOG)
        for arguments, message in [
            ("log", "--live needs a terminal"),
            ("absent", "there is no file absent; with --live every operand is a file"),
            (".", ". is a folder"),
            ("-R", "--live cannot be used with -R"),
            ("--diagram", "only one of --live, --diagram and --test"),
        ]:
            with self.subTest(arguments):
                self.expect(self.shell(f"setsid -w parse --live {arguments}"), "", 2, message)
