"""The shape of the source: its names, which folders use which, and where the calls of Linux are."""

import graphlib
import re
from collections import defaultdict

from support import ROOT, Case

DEFINITION = re.compile(
    r"^(?:class|struct|enum class) (\w+)(?: final)? (?:\{|:)|^inline constexpr [\w:]+ (\w+) ?[={]", re.M
)
LINUX_ONLY = re.compile(
    r"""<(?:linux/\w+|malloc|sched|ucontext|endian|byteswap|sys/(?:auxv|epoll|inotify|prctl|sendfile|syscall|xattr))\.h>
    | "/(?:proc|sys)/
    | \b(?: __linux__ | __GLIBC__ | \w+_np | sched_[gs]et(?:affinity|cpu) | cpu_set_t | (?:get|set|make|swap)context
          | getauxval | getentropy | getrandom | SYS_\w+ | prctl | mallopt | malloc_\w+ | mremap | madvise | MADV_\w+
          | MAP_(?:NORESERVE|POPULATE|HUGETLB|STACK|GROWSDOWN) | memrchr | rawmemchr | strchrnul | mempcpy
          | O_(?:TMPFILE|PATH|DIRECT|NOATIME) | AT_EMPTY_PATH | F_[GS]ETPIPE_SZ | (?:posix_)?fallocate | posix_fadvise
          | [fl]?(?:list|get|set|remove)xattr | st_[amc]tim | statx | renameat2 | getdents(?:64)? | pipe2 | dup3 | ppoll
          | copy_file_range | sendfile | vmsplice | SPLICE_F_\w+ | memfd_create | eventfd | signalfd )\b""",
    re.X,
)


class Names(Case):
    def test_no_name_is_defined_in_two_headers(self):
        """Two such types or constants link without a word, and then share one definition."""
        places = defaultdict(list)
        for folder in ("cli", "engine", "io", "grammars"):
            for header in (ROOT / folder).rglob("*.hpp"):
                text = header.read_text(encoding="utf-8")
                namespace = re.search(r"^namespace ([\w:]+)", text, re.M)[1]
                for found in DEFINITION.finditer(text):
                    places[namespace, found[1] or found[2]].append(str(header.relative_to(ROOT)))
        self.assertGreater(len(places), 100)
        self.assertEqual({name: files for name, files in places.items() if len(files) > 1}, {})


class Folders(Case):
    def setUp(self):
        self.uses = defaultdict(set)
        for top in ("cli", "engine", "io"):
            for source in (ROOT / top).rglob("*.[ch]pp"):
                folder = str(source.parent.relative_to(ROOT))
                included = re.findall(r'^#include "((?:cli|engine|io)[\w/]*)/[\w.]+"', source.read_text("utf-8"), re.M)
                self.uses[folder] |= set(included) - {folder}

    def test_no_folders_form_a_cycle(self):
        order = list(graphlib.TopologicalSorter(self.uses).static_order())
        self.assertLess(order.index("engine/value"), order.index("cli/run"))

    def test_the_layers_look_only_down(self):
        above = {"engine": ("io", "cli"), "io": ("cli", "engine/match", "engine/rules", "engine/state"), "cli": ()}
        for folder, used in self.uses.items():
            self.assertEqual({each for each in used if each.startswith(above[folder.split("/")[0]])}, set(), folder)


class Platform(Case):
    def test_what_only_linux_has_stays_in_its_folder(self):
        """cli/link is a step of the build that runs only on Linux."""
        found = {}
        for top in ("cli", "engine", "io", "grammars"):
            for source in (ROOT / top).rglob("*.[ch]pp*"):
                name = str(source.relative_to(ROOT))
                code = re.sub(r"(?:^|\s)//.*", "", source.read_text("utf-8"))
                if not name.startswith("cli/link/") and (names := set(LINUX_ONLY.findall(code))):
                    found[name] = names
        self.assertGreater(len(found.pop("engine/platform/linux.cpp")), 20)
        self.assertEqual(found, {"engine/platform/platform.hpp": {"st_atim", "st_mtim", "st_ctim"}})
