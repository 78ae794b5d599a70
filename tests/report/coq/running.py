"""Running coqc. Compiling the library is most of a file's cost, so the tests share one copy."""

import os
import re
import shutil
import subprocess

import pytest

from exactnuc.claims.registry import read_claim
from exactnuc.report.coq import library
from exactnuc.report.coq.export import coq_text

NO_AXIOMS = "Closed under the global context\n"
REQUIRE = f"From Coq Require {' '.join(library.standard_modules())}.\n"
MODULES = [library.as_module(name) for name in (library.DEFINITIONS, *library.PROOFS)]


def require_coq():
    if not shutil.which("coqc"):
        if os.environ.get("EXACTNUC_REQUIRE_COQ"):
            pytest.fail("EXACTNUC_REQUIRE_COQ is set, but coqc is absent")
        pytest.skip("coqc is absent")


def coqc(folder, *arguments):
    command = ["coqc", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=600)


def exported(certificate):
    return coq_text(read_claim(certificate))


class Coq:
    """A folder in which the library is compiled."""

    def __init__(self, folder):
        self.folder = folder
        (folder / "Library.v").write_text(REQUIRE + "".join(MODULES))
        done = coqc(folder, "Library.v")
        assert (done.returncode, done.stderr) == (0, "")

    def run(self, text):
        (self.folder / "Trial.v").write_text(f"Require Import Library.\n{text}", encoding="utf-8")
        return coqc(self.folder, "Trial.v")

    def output(self, text):
        done = self.run(text)
        assert (done.returncode, done.stderr) == (0, ""), f"see {self.folder / 'Trial.v'}"
        return done.stdout

    def accepts(self, files):
        """Each exported file's theorem holds, with no axioms."""
        theorems = ", ".join(f"Case{number}.main" for number in range(len(files)))
        ending = f"Definition theorems := ({theorems}).\nPrint Assumptions theorems.\n"
        assert self.output(_joined(files) + ending) == NO_AXIOMS

    def rejects(self, files):
        """Each file is well formed, and its check computes to false."""
        assert files
        denial = "Goal verdict = false. vm_compute. reflexivity. Qed.\nEnd Evidence.\n"
        self.output(_joined([file[: file.index("Lemma accepted")] + denial for file in files]))


def without_library(file):
    for part in (REQUIRE, *MODULES):
        assert file.count(part) == 1
        file = file.replace(part, "")
    return file.replace("Print Assumptions main.", "")


def _joined(files):
    """The files' imports, which cost more than a small proof does, are made once."""
    cases = [f"Import List List.ListNotations QArith Definitions {' '.join(library.PROOFS)}."]
    for number, file in enumerate(files):
        body = re.sub(r"^Import [^.]*(\.\w[^.]*)*\.$", "", without_library(file), flags=re.M)
        body = body.replace("Module Evidence.", "Module Evidence. Import Statement.")
        cases.append(f"Module Case{number}.\n{body}\nEnd Case{number}.\n")
    return "\n".join(cases)
