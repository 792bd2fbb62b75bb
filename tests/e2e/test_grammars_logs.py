"""The grammars for web server logs and syslog."""

from grammar_support import GrammarCase
from support import SAMPLES

PREFIX = "10.0.0.1 - - [21/Dec/2026:10:00:00 +0000] "
REQUEST = '[21/Dec/2026:10:00:00 +0000] "GET /a HTTP/1.1" 200 5'
COMBINED = f'10.0.0.1 - - {REQUEST} "-" "curl"'


class LogCase(GrammarCase):
    grammar = ""

    def expect_fields(self, cases, *options):
        """Each line gives a row with the same columns, which holds at least these fields."""
        rows = self.rows("-g", self.grammar, *options, stdin="\n".join(cases))
        found = [{name: row[name] for name in fields} for row, fields in zip(rows, cases.values())]
        self.assertEqual(found, list(cases.values()))
        self.assertEqual({tuple(row) for row in rows}, {tuple(rows[0])})

    def expect_reported(self, good, bad):
        result = self.on_each_engine("-g", self.grammar, "-o", "jsonl", stdin="\r\n".join([*bad, "", good]))
        self.expect(result, status=1)
        self.assertEqual(len(result.out.splitlines()), 1)
        lines = [int(line.split(":")[1]) for line in result.err.splitlines() if ": mismatch" in line]
        self.assertEqual(lines, list(range(1, len(bad) + 1)))


class AccessLog(LogCase):
    grammar = "access-log"

    def test_fields(self):
        self.expect_fields({
            '::1 id Jo Roe [01/Jan/2026:00:00:59 -0700] "POST /a?b=c HTTP/2" 404 12345678901 "http://r/" "A \\"b\\""': {
                "host": "::1", "ident": "id", "user": "Jo Roe", "time": "01/Jan/2026:00:00:59 -0700", "method": "POST",
                "path": "/a?b=c", "protocol": "HTTP/2", "status": 404, "bytes": 12345678901, "referer": "http://r/",
                "agent": 'A \\"b\\"',
            },
            PREFIX + '"GET / HTTP/1.1" 304 -': {"user": None, "path": "/", "bytes": None, "agent": None},
            PREFIX + '"GET /a b HTTP/1.0" 200 0 "-" ""': {"path": "/a b", "bytes": 0, "referer": None, "agent": ""},
            PREFIX + '"GET /old" 200 1': {"path": "/old", "protocol": None},
            PREFIX + '"\\x16\\x03" 400 0': {"method": None, "path": "\\x16\\x03", "status": 400},
            PREFIX + '"-" 408 -': {"method": None, "path": None, "status": 408},
        })

    def test_sample(self):
        rows = self.rows("-g", "access-log", SAMPLES / "access.log")
        self.assertEqual(" ".join(rows[0]), "host ident user time method path protocol status bytes referer agent")
        self.assertEqual([(row["host"], row["user"], row["path"], row["status"], row["agent"]) for row in rows], [
            ("192.0.2.7", None, "/", 200, None),
            ("2001:db8::7", "editor", "/?id=7", 302, "Browser/1.0"),
            ("203.0.113.5, 198.51.100.7", None, "/logo.png", 304, "Browser/1.0"),
            ("192.0.2.8", None, "/missing", 404, "curl/8.5.0"),
            ("198.51.100.7", None, "/feed", 200, "Reader/2"),
        ])

    def test_hosts(self):
        hosts = [
            "203.0.113.5, 198.51.100.7, 10.0.0.1", "unknown,2001:db8::7", "::ffff:10.0.0.1", "fe80::1%eth0", "unix:",
            "[::1]:5000", "10.0.0.1:5000", "10.0.0.1.example.org", "localhost",
        ]
        for vhost in (None, "example.org", "example.org:443", "127.0.1.1:80", "_"):
            with self.subTest(vhost):
                cases = {f"{vhost or ''} {host} - a b {REQUEST}".lstrip(): {"host": host} for host in hosts}
                cases = {line: fields | {"ident": None, "user": "a b"} for line, fields in cases.items()}
                self.expect_fields(cases)
                self.expect_fields({line: {"vhost": vhost} for line in cases}, "-r", "details")
        self.expect_fields({
            f"- - - {REQUEST}": {"host": None},
            f"example.org - - - {REQUEST}": {"host": None, "user": None},
            f"example.org id - {REQUEST}": {"host": "example.org", "ident": "id"},
        })

    def test_added_fields(self):
        timings = 'rt=0.1 uct="0.0" [app-80] [] 10.0.0.9:80, 10.0.0.8:80 HIT - 3ms'
        cases = {
            COMBINED: (None, None),
            COMBINED + ' "-"': (None, None),
            COMBINED + ' "192.0.2.1, ::1" 0.003': ("192.0.2.1, ::1", "0.003"),
            COMBINED + ' "example.org"': (None, '"example.org"'),
            f"{COMBINED} {timings}": (None, timings),
        }
        self.expect_fields({line: {"referer": None, "agent": "curl"} for line in cases})
        cases[f"10.0.0.1 - - {REQUEST} 120 0.5"] = (None, "120 0.5")
        self.expect_fields({line: {"bytes": 5} for line in cases})
        details = {line: {"forwarded": forwarded, "extra": extra} for line, (forwarded, extra) in cases.items()}
        self.expect_fields(details, "-r", "details")

    def test_times(self):
        times = ["2026-12-21T10:00:00+01:00", "21/Dec/2026:10:00:00.123 +0000", "21/Dec/2026 10:00:00"]
        self.expect_fields({f'::1 - - [{time}] "-" 400 0': {"time": time} for time in times})

    def test_requests_of_other_shapes(self):
        self.expect_fields({
            PREFIX + '"OPTIONS / RTSP/1.0" 400 0': {"method": "OPTIONS", "path": "/", "protocol": "RTSP/1.0"},
            PREFIX + '"GET HTTP/1.1" 400 0': {"method": None, "path": "GET HTTP/1.1"},
            PREFIX + '"GET / HTTP/1.1\\n" 400 0': {"method": None, "path": "GET / HTTP/1.1\\n"},
        })

    def test_fields_are_never_shifted(self):
        starts = [
            "10.0.0.1 10.0.0.2 - -", "10.0.0.1 - - 10.0.0.2", "example.org:443 10.0.0.2 -", "0.0.1 - -",
            "10.0.0.256 - -", "a.log:10.0.0.1 - -", "web | 10.0.0.1 - -", "Dec 21 10:00:00 box web: 10.0.0.1 - -",
        ]
        self.expect_reported(COMBINED, [
            *[f"{start} {REQUEST}" for start in starts],
            *[COMBINED.replace("21/", "32/"), COMBINED.replace(":10:", ":24:"), COMBINED.replace("200 5", "200 5 7")],
            *[f"{COMBINED} {COMBINED}", COMBINED + ' and 1"', COMBINED + " more"],
        ])

    def test_lines_that_do_not_fit_are_reported(self):
        good = PREFIX + '"GET / HTTP/1.1" 200 5'
        self.expect_reported(good, ["junk", good[:-6], good + " more", good.replace("Dec", "Dez"), good + ' "open'])


class Syslog(LogCase):
    grammar = "syslog"

    def test_fields(self):
        self.expect_fields({
            '<165>1 2026-12-21T10:00:00.003Z web.example app 42 ID7 [a@1 k="x\\]\\""][b] \ufeffhé there': {
                "priority": 165, "facility": 20, "severity": 5, "version": 1, "time": "2026-12-21T10:00:00.003Z",
                "host": "web.example", "app": "app", "pid": 42, "msgid": "ID7", "data": '[a@1 k="x\\]\\""][b]',
                "message": "hé there",
            },
            "<0>1 - - - worker - -": {"priority": 0, "time": None, "pid": "worker", "data": None, "message": None},
            "<34>Oct  1 22:14:15 box su[7]: failed: twice": {
                "facility": 4, "severity": 2, "version": None, "time": "Oct  1 22:14:15", "host": "box", "app": "su",
                "pid": 7, "message": "failed: twice",
            },
            "Dec 21 10:00:00 box kernel: [1.5] up": {"priority": None, "pid": None, "message": "[1.5] up"},
            "Dec 21 10:00:00 fe80::1 no tag": {"host": "fe80::1", "app": None, "message": "no tag"},
            "<191>Dec 21 10:00:00 cron: x": {"priority": 191, "host": None, "app": "cron", "message": "x"},
            "2026-12-21T10:00:00.5+01:00 box a/b[1]:": {"time": "2026-12-21T10:00:00.5+01:00", "message": ""},
        })

    def expect_parts(self, cases):
        """What follows the time gives this host, app, pid and message."""
        names = ("host", "app", "pid", "message")
        self.expect_fields({f"Mar  4 05:06:07 {rest}": dict(zip(names, parts)) for rest, parts in cases.items()})

    def test_sample(self):
        rows = self.rows("-g", "syslog", SAMPLES / "syslog.log")
        self.assertEqual([(row["severity"], row["host"], row["app"], row["pid"], row["message"]) for row in rows], [
            (None, "gate", "sshd", 812, "session opened from 192.0.2.7"),
            (None, "desk", "Web Browser", 14, "café.example.org is slow"),
            (None, "gate", None, None, "last message repeated 2 times"),
            (4, "router", "kernel", None, "[12.5] link is down"),
            (5, "web.example.org", "shop", 42, "order placed"),
        ])

    def test_tags(self):
        apps = ["Web Browser", "my app", "Web Browser Helper (GPU)", "Service 2.10", "php:7.4", "(sd-pam)", "/bin/cron"]
        self.expect_parts({f"box {app}[14]: hi": ("box", app, 14, "hi") for app in apps} | {
            "box php:7.4: hi": ("box", "php:7.4", None, "hi"),
            "box app[web.1]: hi": ("box", "app", "web.1", "hi"),
            "box kernel: Web Browser[1]: hi": ("box", "kernel", None, "Web Browser[1]: hi"),
            "box kernel:[1.5] up": ("box", "kernel", None, "[1.5] up"),
            "box su:failed twice": ("box", "su", None, "failed twice"),
            "box launchd[1] (job[2]): hi": ("box", "launchd", 1, "(job[2]): hi"),
            "box launchd[1] <Notice>: hi": ("box", "launchd", 1, "<Notice>: hi"),
            "box  cron[1]: hi": ("box", "cron", 1, "hi"),
        })

    def test_messages_that_only_look_like_tags(self):
        messages = [
            '{"level":"warn"}', '{"level": "warn"}', "http://example.org/ is down", "mailto:a@example.org failed",
            "12:30:45 is late", "12:30: late", "404: gone", "C:\\dir is full", "fe80::1 is down", "a=b: c",
            "aa:bb:cc:dd:ee:ff: joined", "example.org:443: refused", "Failed to open file[3]: x", "array[3] is empty",
            "notice sshd[1]: x", "10.0.0.1 sshd[1]: x", "-- MARK --",
        ]
        self.expect_parts({f"box {message}": ("box", None, None, message) for message in messages})

    def test_hosts(self):
        hosts = ["2001:db8::", "::1", "[192.0.2.7]", "relay/box", "local@box", "(none)", "NAS", "101", "#8#"]
        messages = ['{"a": 1}', "http://example.org/ is down", "last message repeated 2 times", "INFO started"]
        self.expect_parts({f"{host} cron[1]: x": (host, "cron", 1, "x") for host in hosts})
        self.expect_parts({message: (None, None, None, message) for message in messages} | {
            "cron[1]: Web Browser[2]: x": (None, "cron", 1, "Web Browser[2]: x"),
            "- cron: x": (None, "cron", None, "x"),
            "fw : %ASA-6-302013: x": ("fw", "%ASA-6-302013", None, "x"),
        })

    def test_times(self):
        times = [
            "Mar  4 05:06:07 2025", "Mar 04 2025 05:06:07", "2025 Mar  4 05:06:07", "Tue Mar  4 05:06:07 CET 2025",
            "Mar 04 05:06:07.123456", "Mar  4 05:06:07.123 UTC", "Tue 2025-03-04 05:06:07 EST",
            "2025-03-04T05:06:07+0100", "2025-03-04 05:06:07 +01:00",
        ]
        self.expect_fields({f"{time} sw1 web: x": {"time": time, "host": "sw1", "app": "web"} for time in times})
        self.expect_fields({f"<189>{time}: %A-5-B: x": {"time": time, "host": None, "app": "%A-5-B"} for time in times})

    def test_priorities_by_name(self):
        fields = {"priority": 27, "facility": 3, "severity": 3, "app": "ntpd", "message": "x"}
        self.expect_fields({
            "Mar  4 05:06:07 box daemon.err ntpd[1]: x": fields | {"host": "box"},
            "Mar  4 05:06:07 <daemon.err> box ntpd[1]: x": fields | {"host": "box"},
            "Tue Mar  4 05:06:07 2025 daemon.err ntpd: x": fields | {"host": None},
            "Mar  4 05:06:07 example.info ntpd: x": {"priority": None, "host": "example.info"},
        })

    def test_lines_that_do_not_fit_are_reported(self):
        good = "<13>Dec 21 10:00:00 box a: b"
        bad = ["junk", good.replace("13", "192"), good.replace("21", "32"), "<13>1 2026-02-30T10:00:00Z - - - - -"]
        self.expect_reported(good, [*bad, "<13>1 - - - - - [open", "<13>1 - box a 1 [b] - c", "-- Boot 1f --"])
