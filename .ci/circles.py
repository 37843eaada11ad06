"""Fails if the modules of any folder import each other in a circle.

    python3 .ci/circles.py src

A folder's own `mod.rs` is left out, since it declares the others. An import through one of its
re-exports counts as an import from the module that has the item.
"""

import re
import sys
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

DEFINITION: str = r"^pub\S* (?:struct|enum|trait|type|const fn|const|fn|use) (\w+)"


def code(file: Path) -> str:
    """The file without its comments and its unit tests."""
    return re.sub(r"//.*", "", file.read_text().split("#[cfg(test)]\nmod tests")[0])


def files(module: Path) -> list[Path]:
    return sorted(module.rglob("*.rs")) if module.is_dir() else [module]


def owners(folder: Path, modules: dict[str, Path]) -> dict[str, str]:
    """For each name that the folder offers, the module that it comes from."""
    found = {}
    root = folder / ("lib.rs" if (folder / "lib.rs").exists() else "mod.rs")
    for module, items in re.findall(r"\buse (\w+)::([^;]+);", code(root)):
        if module in modules:
            text = "".join(map(code, files(modules[module])))
            names = re.findall(DEFINITION, text, re.M) if items == "*" else re.findall(r"\w+", items)
            found |= dict.fromkeys(names, module)
    return found | {name: name for name in modules}


def imported(file: Path, folder: Path, source: Path) -> set[str]:
    """The names that `file` takes from `folder`, by a relative path or by one from the crate's root."""
    supers = len(file.relative_to(folder).parts) - (file.name == "mod.rs")
    absolute = "::".join(["crate", *folder.relative_to(source).parts])
    paths = re.findall(rf"(?<![\w:])(?:{'super::' * supers}|{absolute}::)(\w+|\{{[^;]*)", code(file))
    return {name for path in paths for name in re.findall(r"(?<![\w:])\w+", path)}


def check(folder: Path, source: Path) -> None:
    modules = {path.stem: path for path in folder.iterdir() if path.stem not in ("mod", "lib")}
    owner = owners(folder, modules)
    graph = {}
    for name, path in modules.items():
        used = {item for file in files(path) for item in imported(file, folder, source)}
        graph[name] = {owner[item] for item in used & owner.keys()} - {name}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        sys.exit(f"in {folder}, imports go in a circle: {' <- '.join(error.args[1])}")


def main(source: Path) -> None:
    for folder in [source, *sorted(path for path in source.rglob("*") if path.is_dir())]:
        check(folder, source)


main(Path(sys.argv[1]))
