import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import exactnuc

ROOT = Path(__file__).parent.parent


def test_nothing_advises_installing_the_project_by_name():
    """It is not on PyPI, where that name finds nothing, or a stranger's package."""
    by_name = re.compile(r"exactnuc\[|(pip3?|pipx|uv) (install|add)[\s\w'\"-]*[\s'\"]exactnuc\b")
    patterns = ["*.md", "docs/**/*.md", "certificates/*.md", "exactnuc/**/*.py"]
    paths = [path for pattern in patterns for path in ROOT.glob(pattern)]
    assert ROOT / "README.md" in paths
    assert [path for path in paths if by_name.search(path.read_text(encoding="utf-8"))] == []


def test_version_names_cddlib_where_it_is_installed(run):
    if not hasattr(pytest.importorskip("cdd"), "NumberTypeable"):
        pytest.skip("this is not pycddlib 2")
    done = run("--version")
    version, engine = done.out.splitlines()
    assert (done.code, version) == (0, f"exactnuc, version {exactnuc.__version__}")
    assert "cddlib" in engine
    assert "simplex" not in engine


@pytest.mark.parametrize(
    "cdd", ["raise ImportError", "__version__ = '3.0.2'"], ids=["missing", "pycddlib 3"]
)
def test_the_simplex_method_stands_in_for_cddlib(cdd, tmp_path):
    (tmp_path / "cdd.py").write_text(cdd)
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}

    def output(*arguments):
        command = [sys.executable, "-m", "exactnuc", *arguments]
        return subprocess.check_output(command, env=environment, text=True)

    assert "simplex" in output("--version").splitlines()[1]
    assert output("verify", "[3; 2,1,1]", "1,0,0", "--algorithm", "1").startswith("Proved")
