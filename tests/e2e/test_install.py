"""What is installed or packaged works outside the checkout."""

import shutil
import tarfile

import support

BUILD = support.BINARY.parent


@support.needs_path(BUILD / "CPackConfig.cmake")
@support.needs_tool("cmake", "cpack")
class Installed(support.Case):
    def succeed(self, *command):
        result = support.execute(command, cwd=self.folder, timeout=600)
        self.assertEqual(result.status, 0, result.out + result.err)
        return result.out

    def package(self, generator, pattern):
        self.succeed("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", self.folder)
        [package] = self.folder.glob(pattern)
        return package

    def check_prefix(self, prefix):
        share = prefix / "share"
        expected = ["bash-completion/completions/parse", "fish/vendor_completions.d/parse.fish"]
        expected += ["zsh/vendor-completions/_parse", "doc/parse/README.md"]
        expected += [f"parse/grammars/{path.name}" for path in (support.ROOT / "grammars").glob("*.red")]
        if shutil.which("lowdown"):
            expected += [f"man/man{page.stem[-1]}/{page.stem}" for page in (support.ROOT / "man").glob("*.md")]
        self.assertEqual([name for name in expected if not (share / name).is_file()], [])

        parse = prefix / "bin" / "parse"
        self.write("hosts.json", '{"db": "10.0.0.1", "port": 80}\n')
        self.assertEqual(self.succeed(parse, "-g", "json", "hosts.json"), "true\n")
        self.assertEqual(self.succeed(parse, "-f", share / "parse/grammars/json.red", "hosts.json"), "true\n")
        self.assertEqual(self.succeed(parse, "-a", "ipv4", "hosts.json"), "10.0.0.1\n")
        self.succeed(parse, "-ia", 'change "80" "8080"', "hosts.json")
        self.assertEqual(self.read("hosts.json"), b'{"db": "10.0.0.1", "port": 8080}\n')

    def test_cmake_install(self):
        self.succeed("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        self.check_prefix(self.folder / "prefix")

    def test_cmake_says_when_it_leaves_the_manual_out(self):
        options = ["-DPARSE_TESTS=OFF", "-DPARSE_LOWDOWN=OFF"]
        configured = support.execute(["cmake", "-S", support.ROOT, "-B", self.folder, *options])
        self.expect(configured, err="lowdown is missing")
        result = support.execute(["cmake", "--build", self.folder, "--target", "man"])
        self.assertEqual((result.status != 0, "lowdown is missing" in result.out), (True, True))

    def test_tarball(self):
        with tarfile.open(self.package("TGZ", "parse-*.tar.gz")) as tarball:
            [top] = {name.split("/")[0] for name in tarball.getnames()}
        self.succeed("tar", "-xf", f"{top}.tar.gz")
        self.check_prefix(self.folder / top)

    @support.needs_tool("dpkg", "dpkg-deb")
    def test_deb(self):
        package = self.package("DEB", "parse_*.deb")
        version = self.succeed("dpkg-deb", "--field", package, "Version").strip()
        self.assertIn(version, support.run("--version").out)
        # A root of its own, with an empty database, so that the system's packages are not touched.
        root = self.folder / "root"
        self.write("root/var/lib/dpkg/status", "")
        dpkg = ["env", "PATH=/usr/sbin:/usr/bin:/sbin:/bin", "dpkg", f"--root={root}", f"--log={self.folder}/log"]
        dpkg += ["--force-not-root", "--force-depends"]
        self.succeed(*dpkg, "--install", package)
        self.check_prefix(root / "usr")
        self.succeed(*dpkg, "--remove", "parse")
        self.assertFalse((root / "usr/bin/parse").exists())

    def test_a_program_builds_against_the_engine_package(self):
        self.succeed("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        shutil.copytree(support.ROOT / "tests" / "install", self.folder / "example")
        self.succeed("cmake", "-S", "example", "-B", "example/build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.succeed("cmake", "--build", "example/build")
        example = self.folder / "example/build/example"
        self.assertEqual(self.succeed(example, "cache=2,log=1"), "cache: 2048 bytes\nlog: 1024 bytes\n")
        self.expect(support.execute([example, "cache=2;"]), "cache: 2048 bytes\nmismatch at byte 7\n", status=1)
