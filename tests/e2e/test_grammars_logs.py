"""The grammars for web server logs and syslog."""

from grammar_support import GrammarCase

PREFIX = "10.0.0.1 - - [21/Dec/2026:10:00:00 +0000] "


class LogCase(GrammarCase):
    grammar = ""

    def expect_fields(self, cases):
        """Each line gives a row with the same columns, which holds at least these fields."""
        rows = self.rows("-g", self.grammar, stdin="\n".join(cases))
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

    def test_lines_that_do_not_fit_are_reported(self):
        good = "<13>Dec 21 10:00:00 box a: b"
        bad = ["junk", good.replace("13", "192"), good.replace("21", "32"), "<13>1 2026-02-30T10:00:00Z - - - - -"]
        self.expect_reported(good, [*bad, "<13>1 - - - - - [open"])
