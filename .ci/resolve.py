"""Show that the package installs from wheels alone on Windows and macOS. Nothing is run there.

Run it from the checkout's root, with the Python that has the `dev` extra.
"""

import ast
import os
import subprocess
import sys

WINDOWS = "x86_64-pc-windows-msvc"
PLATFORMS = (WINDOWS, "aarch64-pc-windows-msvc", "x86_64-apple-darwin", "aarch64-apple-darwin")
VERSIONS = ("3.11", "3.12", "3.13", "3.14")
WITH_PYCDDLIB = {(WINDOWS, "3.11"), (WINDOWS, "3.12")}


def pip_settings() -> dict[str, str]:
    """The settings that `pip install` would use. uv reads none of them by itself."""
    listing = subprocess.check_output([sys.executable, "-m", "pip", "config", "list"], text=True)
    settings = {}
    for section in ("global.", "install.", ":env:."):  # a later one overrides an earlier one
        for line in listing.splitlines():
            if line.startswith(section):
                key, _, value = line.removeprefix(section).partition("=")
                settings[key] = ast.literal_eval(value)
    return settings


def uv_environment(pip: dict[str, str]) -> dict[str, str]:
    names = {
        "index-url": "UV_INDEX_URL",
        "extra-index-url": "UV_EXTRA_INDEX_URL",
        "trusted-host": "UV_INSECURE_HOST",
        "cert": "SSL_CERT_FILE",
        "client-cert": "SSL_CLIENT_CERT",
        "proxy": "ALL_PROXY",
    }
    environment = {name: " ".join(pip[key].split()) for key, name in names.items() if key in pip}
    # pip takes the best version on any of its indexes.
    return {**os.environ, **environment, "UV_INDEX_STRATEGY": "unsafe-best-match"}


def main() -> None:
    environment = uv_environment(pip_settings())
    command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "pyproject.toml"]
    for platform in PLATFORMS:
        for version in VERSIONS:
            target = ["--python-platform", platform, "--python-version", version]
            pins = subprocess.check_output(
                [*command, *target, "--only-binary", ":all:"], env=environment, text=True
            )
            has_pycddlib = "pycddlib==" in pins
            print(
                f"{platform} {version}: wheels alone, {'with' if has_pycddlib else 'no'} pycddlib"
            )
            if has_pycddlib != ((platform, version) in WITH_PYCDDLIB):
                sys.exit("pycddlib must be a dependency exactly where it has a wheel")


if __name__ == "__main__":
    main()
