"""Dependencies run one way, between crates and between the files of each."""

import re
import subprocess
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = sorted(ROOT.glob("crates/*/src"))

COMMENT_OR_LITERAL = re.compile(
    r"""//[^\n]* | /\*.*?\*/ | \b[bc]?r(\#*)".*?"\1 | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])'""",
    re.DOTALL | re.VERBOSE,
)
TEST_MODULE = re.compile(r"#\[cfg\((?:all\()?test\b[^;{}]*?\bmod \w+\s*[;{]")
INLINE_MODULE = re.compile(r"\bmod (\w+) \{")
ITEM = re.compile(
    r"^(?:\w\S* )*(?:fn|struct|enum|trait|type|const|static|mod|macro_rules!) (\w+)", re.MULTILINE
)
CHILD = re.compile(r"\bmod (\w+);")
USE = re.compile(r"(\bpub(?:\([^)]*\))? )?\buse\s([^;]+);")
# A bare name counts too, since it may stand for a re-export that the file also uses.
PATH = re.compile(r"(?<![\w.])(?<!::)\w+(?:::\w+)*")


def end_of(opening):
    """Where the item that starts with the match `opening` ends."""
    end, depth = opening.end(), opening[0].count("{")
    while depth:
        depth += {"{": 1, "}": -1}.get(opening.string[end], 0)
        end += 1
    return end


def code_of(file):
    """The file without its comments, literals and test modules."""
    code = COMMENT_OR_LITERAL.sub(" ", file.read_text(encoding="utf-8"))
    while found := TEST_MODULE.search(code):
        code = code[: found.start()] + code[end_of(found) :]
    # In an inline module, `super` is the file itself.
    while found := INLINE_MODULE.search(code):
        body = re.sub(r"(?<!::)\bsuper::", "self::", code[found.end() : end_of(found)])
        code = f"{code[: found.start()]}mod {found[1]} {body}{code[end_of(found) :]}"
    return code


def imports(tree):
    """Each name that the tree of a `use` binds, with its path."""
    prefixes, path, name = [()], (), None
    for token in re.findall(r"as\s+\w+|\w+|[{},*]", tree + ","):
        if token == "{":
            prefixes.append(path)
            name = None
        elif token in ",}":
            if name:
                yield name, path
            if token == "}":
                prefixes.pop()
            path, name = prefixes[-1], None
        elif token.split()[0] == "as":
            name = token.split()[1]
        else:
            path += () if token == "self" and path else (token,)
            name = path[-1]


class Module:
    """A file, with the files that it declares and the paths that it mentions."""

    def __init__(self, file, parent=None):
        self.file, self.parent, self.root = file, parent, parent.root if parent else self
        code = code_of(file)
        self.names, self.paths = {}, []
        for public, tree in USE.findall(code):
            for name, path in imports(tree):
                self.names[name] = path
                self.paths += [] if public else [path]
        body = CHILD.sub("", USE.sub("", code))
        self.items = {"*", *ITEM.findall(body)}
        self.paths += [tuple(path.split("::")) for path in PATH.findall(body)]
        folder = file.with_suffix("") if parent and file.name != "mod.rs" else file.parent
        self.children = {}
        for name in CHILD.findall(code):
            flat = folder / f"{name}.rs"
            self.children[name] = Module(flat if flat.exists() else folder / name / "mod.rs", self)

    def tree(self):
        yield self
        for child in self.children.values():
            yield from child.tree()

    def resolve(self, path, followed=()):
        """The module that defines the item at `path`, if it is an item of this crate."""
        name, *rest = path
        modules = {"crate": self.root, "super": self.parent, "self": self, **self.children}
        if rest and modules.get(name):
            return modules[name].resolve(rest)
        if name in self.items:
            return self
        if name in self.names and name not in followed:
            return self.resolve((*self.names[name], *rest), (*followed, name))
        return None


def circle(source):
    """Files under `source` of which each uses the next and the last is the first, or none."""
    roots = [source / name for name in ("lib.rs", "main.rs") if (source / name).exists()]
    assert roots
    graph = {
        module.file: sorted(
            {used.file for used in map(module.resolve, module.paths) if used} - {module.file}
        )
        for root in roots
        for module in Module(root).tree()
    }
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return [file.relative_to(source).as_posix() for file in reversed(error.args[1])]
    return []


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.parent.name)
def test_files_depend_one_way(source):
    files = circle(source)
    assert not files, " -> ".join(files)


def test_a_circle_behind_a_re_export_is_found(tmp_path):
    (tmp_path / "lib.rs").write_text("mod high; mod low; pub use high::{High as Top};")
    (tmp_path / "high.rs").write_text("use crate::{low::{self}};\npub struct High(low::Low);")
    low = tmp_path / "low.rs"
    low.write_text(
        """pub struct Low;
        /// See [`crate::Top`].
        const TEXTS: (char, &str) = ('"', "crate::Top");
        #[cfg(test)]
        mod tests { fn first() {} use crate::Top; }"""
    )
    assert circle(tmp_path) == []

    low.write_text("pub struct Low(Box<super::Top>);")
    assert set(circle(tmp_path)) == {"high.rs", "low.rs"}


@pytest.mark.parametrize(
    ("crate", "unwanted"), [("tway-verify", "tway-engine"), ("tway-engine", "tway-verify")]
)
def test_the_verifier_and_the_engine_do_not_know_each_other(crate, unwanted):
    command = ["cargo", "tree", "--locked", "--prefix=none", "--all-features", "-p", crate]
    tree = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout
    used = {line.split()[0] for line in tree.splitlines() if line}
    assert "tway-model" in used
    # Both get their threads from the caller.
    assert not used & {unwanted, "tway", "rayon"}
