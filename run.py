"""Set up .venv from requirements.lock, then replicate, test or run a macrodrift command.

python run.py           replicate everything
python run.py test      run the tests
python run.py dev       only set up, with the linters and the manual's builder too
python run.py ARGS      macrodrift ARGS, or macrodrift replicate ARGS if ARGS starts with a flag
"""

from __future__ import annotations

import ast
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
LOCK = ROOT / "requirements.lock"
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
STAMP = VENV / "macrodrift-setup-complete"
# The extras of pyproject.toml. Each holds those before it.
EXTRAS = ("", "test", "dev")
# For later versions, Snakemake's dependency `immutables` has no wheel.
WITH_WHEELS = ("3.13", "3.12", "3.11")
# Where these have no wheel, say so at once: building them takes long and needs more than a compiler.
ONLY_WHEELS = [f"--only-binary={name}" for name in ("llvmlite", "numba", "numpy", "scipy")]
UV_NAMES = {
    "index-url": ["UV_INDEX_URL"],
    "extra-index-url": ["UV_EXTRA_INDEX_URL"],
    "trusted-host": ["UV_INSECURE_HOST"],
    "proxy": ["HTTP_PROXY", "HTTPS_PROXY"],
    "cert": ["SSL_CERT_FILE"],
    "client-cert": ["SSL_CLIENT_CERT"],
}


def output_of(command: list[str]) -> str:
    try:
        return subprocess.check_output(command, encoding="utf-8", stderr=subprocess.DEVNULL).strip()
    except (OSError, subprocess.CalledProcessError):
        return ""


def suitable_python() -> str:
    """This one if it has every wheel, else another that is installed, else this one with a compiler."""
    # The interpreter that runs this script may itself live in the folder about to be cleared.
    this = getattr(sys, "_base_executable", sys.executable)
    major, minor = sys.version_info[:2]
    if f"{major}.{minor}" in WITH_WHEELS:
        return this
    for version in WITH_WHEELS:
        for launcher in ([f"python{version}"], ["py", f"-{version}"]):
            other = output_of([*launcher, "-c", "import sys; print(sys.executable)"])
            if other:
                return other
    too_new = (major, minor) > (3, 11)
    if too_new and shutil.which("cc") and Path(sysconfig.get_path("include"), "Python.h").exists():
        return this
    otherwise = " This one would need a C compiler and Python's headers." if too_new else ""
    sys.exit(
        f"This is Python {major}.{minor}, and no Python {WITH_WHEELS[-1]} to {WITH_WHEELS[0]} was found. "
        f"Install one of those and run again.{otherwise}"
    )


def as_pip_would(listing: str) -> tuple[list[str], dict[str, str]]:
    """uv's flags and environment for the settings that `pip config list` printed."""
    settings = {}
    for section in ("global", "install", ":env:"):
        for key, value in re.findall(rf"^{section}\.([\w-]+)=(.*)$", listing, re.MULTILINE):
            settings[key] = ast.literal_eval(value).strip()
    # Addresses can hold passwords, so they stay out of the command.
    variables = {
        name: " ".join(settings[key].splitlines())
        for key, names in UV_NAMES.items()
        for name in names
        if settings.get(key)
    }
    if settings.get("find-links"):
        variables["UV_FIND_LINKS"] = ",".join(settings["find-links"].split())
    # Like pip, look in every index, and trust the system's certificates.
    variables.update(UV_INDEX_STRATEGY="unsafe-best-match", UV_SYSTEM_CERTS="1")
    no_index = settings.get("no-index", "").lower() in ("1", "true", "yes", "on")
    return ["--no-index"] * no_index, variables


def install(extra: str) -> bool:
    """With uv, which is several times faster, and else with pip."""
    pip = [PYTHON, "-m", "pip", "--disable-pip-version-check"]
    # Relative paths, since uv splits some of its arguments at spaces.
    pinned = ["install", "--quiet", "--constraint", LOCK.name]
    project = [*ONLY_WHEELS, "--editable", f".[{extra}]" if extra else "."]
    get_uv = [*pip, *pinned, "--only-binary=uv", "uv"]
    if subprocess.call(get_uv, cwd=ROOT, stderr=subprocess.DEVNULL) == 0:
        flags, variables = as_pip_would(output_of([*pip, "config", "list"]))
        uv = [PYTHON, "-m", "uv", "--no-config", "pip", *pinned, "--build-constraint", LOCK.name]
        # uv leaves compiling to the first import, which may then be forbidden to keep its work.
        flags += ["--compile-bytecode"] * sys.dont_write_bytecode
        if subprocess.call([*uv, *flags, *project], cwd=ROOT, env={**os.environ, **variables}) == 0:
            return True
    print("uv could not do it. Trying pip, which takes a minute or two.", file=sys.stderr)
    return subprocess.call([*pip, *pinned, *project], cwd=ROOT) == 0


def set_up(extra: str = "") -> None:
    """Build the environment unless a finished one matches the lock file and this folder."""
    recipe = [LOCK.read_bytes(), (ROOT / "pyproject.toml").read_bytes(), os.fsencode(ROOT)]
    wanted = hashlib.sha256(b"".join(recipe)).hexdigest()
    finished = Path(PYTHON).exists() and STAMP.exists()
    built, _, installed = (STAMP.read_text("utf-8") if finished else "").partition(" ")
    if built == wanted and installed in EXTRAS[EXTRAS.index(extra) :]:
        return
    if built == wanted:
        print(f"Adding the {extra} tools to .venv.", file=sys.stderr)
        STAMP.unlink()
    else:
        python = suitable_python()
        print("Setting up .venv from requirements.lock. This happens once.", file=sys.stderr)
        if subprocess.call([python, "-m", "venv", "--clear", str(VENV)]) != 0:
            sys.exit(f"{python} could not make .venv. Mend the cause above and run again.")
    if not install(extra):
        sys.exit(
            "The packages could not be installed. Mend the cause above and run again. There are "
            "wheels for 64-bit Linux with glibc, macOS, and Windows on x86-64."
        )
    # Written last, so that an interrupted set-up starts over.
    STAMP.write_text(f"{wanted} {extra}", "utf-8")


def command_for(args: list[str]) -> list[str]:
    if args[:1] == ["test"]:
        chosen = any(Path(arg.partition("::")[0]).exists() for arg in args[1:])
        return ["pytest", *args[1:], *([] if chosen else [str(ROOT / "tests")])]
    if not args or args[0].startswith("-"):
        return ["macrodrift", "replicate", *args]
    return ["macrodrift", *args]


def main(args: list[str]) -> int:
    try:
        set_up(args[0] if args and args[0] in EXTRAS else "")
        return 0 if args == ["dev"] else subprocess.call([PYTHON, "-m", *command_for(args)])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
