"""What pyproject.toml cannot say: the layout of the packages, and how their extensions are built."""

import shutil
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

sys.path.insert(0, str(Path(__file__).parent))

from build_tools import checkout


class BuildPackages(build_py):
    """Generates the parser's tables before the Python files are collected."""

    def run(self) -> None:
        checkout.link_tree()
        checkout.write_parser_tables()
        super().run()


class BuildExtensions(build_ext):
    """Uses the checkout's incremental build, which puts each extension beside its source."""

    def run(self) -> None:
        for built in (*checkout.build(), *checkout.precompile_packages()):
            if not self.editable_mode:
                target = Path(self.build_lib, "formc", built.relative_to(checkout.ROOT))
                target.parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(built, target)


def packages() -> dict[str, str]:
    """The folder of each package; only `formc` is installed at the top level."""
    found = {}
    for top in ("formc", *checkout.SUBPACKAGES):
        for marker in Path(top).rglob("__init__.py"):
            parts = marker.parent.parts
            found[".".join(parts if top == "formc" else ("formc", *parts))] = marker.parent.as_posix()
    return found


setup(
    packages=sorted(packages()),
    package_dir={"formc": "formc", **{f"formc.{name}": name for name in checkout.SUBPACKAGES}},
    package_data={
        "": ["*.pxd", "*.pyi", "*.h", "*.j2"],
        "formc": ["py.typed"],
        "formc.packages": ["**/*.h", "**/*.prc", "**/*.frm"],
    },
    include_package_data=False,
    ext_modules=[Extension(checkout.module_name(source), [str(source)]) for source in checkout.cython_sources()],
    cmdclass={"build_py": BuildPackages, "build_ext": BuildExtensions},
)
