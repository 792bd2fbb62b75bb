"""Runs the console examples of a Markdown page.

In a ```console block, `$ ` starts a command, `> ` continues it, and the other lines are its exact standard output.
The commands under one heading share a shell and a folder.
"""

import re
import shutil
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import support

# Programs beyond the base system. A section that runs one is skipped where it is not installed.
OPTIONAL_TOOLS = ("jq", "mlr", "parallel", "xmllint", "xz", "zstd", "bzip2")
NEEDS_NATIVE = re.compile(r"--engine[ =]native|--explain|engine: native")


@dataclass
class Example:
    line: int
    command: str
    output: str = ""


@dataclass
class Section:
    heading: str
    examples: list = field(default_factory=list)


def sections(text):
    """The sections of a page that hold examples."""
    found = [Section("")]
    language = None  # of the open code block
    for number, line in enumerate(text.split("\n"), 1):
        examples = found[-1].examples
        if line.startswith("```"):
            language = line[3:].strip() if language is None else None
            current = None
        elif language is None and re.match(r"#+ ", line):
            found.append(Section(line.lstrip("# ")))
        elif language != "console":
            continue
        elif line.startswith("$ "):
            current = Example(number, line[2:])
            examples.append(current)
        elif current is None:
            raise ValueError(f"line {number}: a console block must start with `$ `")
        elif not current.output and (line.startswith("> ") or line == ">"):
            current.command += "\n" + line[2:]
        else:
            current.output += line + "\n"
    return [section for section in found if section.examples]


def run(section, folder, env=None):
    """Runs the section's commands in one shell, and gives a Result for each. Its status is not recorded."""
    with tempfile.TemporaryDirectory(prefix="parse-outputs-") as outputs:
        files = [Path(outputs, str(example.line)) for example in section.examples]
        script = "".join(
            f"{{ {example.command}\n}} >'{file}.out' 2>'{file}.err'\n" for example, file in zip(section.examples, files)
        )
        whole = support.shell(script, cwd=folder, env=env)

        def result(file):
            out, err = file.with_suffix(".out"), file.with_suffix(".err")
            if not out.exists():
                return support.Result(whole.status, b"(the shell ended before this command)\n", whole.stderr)
            return support.Result(0, out.read_bytes(), err.read_bytes())

        return [result(file) for file in files]


class PageCase(support.Case):
    def skip_what_cannot_run(self, section):
        commands = "\n".join(example.command for example in section.examples)
        for tool in OPTIONAL_TOOLS:
            if re.search(rf"\b{tool} ", commands) and not shutil.which(tool):
                self.skipTest(f"not installed: {tool}")
        if "native" not in support.ENGINES and NEEDS_NATIVE.search(commands):
            self.skipTest("no native matcher on this processor")

    def check_page(self, name, text, prepare=lambda folder: None, env=None):
        """Gives the number of sections with examples."""
        found = sections(text)
        for section in found:
            with self.subTest(f"{name}: {section.heading}"):
                self.skip_what_cannot_run(section)
                folder = self.folder / f"{name}-{section.examples[0].line}"
                folder.mkdir(parents=True)
                prepare(folder)
                for example, result in zip(section.examples, run(section, folder, env)):
                    with self.subTest(f"{name}:{example.line}"):
                        self.assertEqual(result.out, example.output, f"\n$ {example.command}\n{result.err}")
        return len(found)
