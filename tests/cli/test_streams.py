"""Closed pipes, and consoles that lack our symbols."""

import os
import signal
import subprocess
import sys

import pytest
from conftest import CASES, ROOT

from verifier.cli.spelling import spelled

CERTIFICATE = str(CASES / "format-1" / "degree.json")
posix = pytest.mark.skipif(os.name != "posix", reason="it closes pipes as Unix does")


def run(*arguments, env=None, **streams):
    environment = os.environ | {"PYTHONUNBUFFERED": ""} | (env or {})
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run([sys.executable, *arguments], env=environment, **streams)


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


@posix
@pytest.mark.parametrize(
    "arguments",
    [
        ["check", CERTIFICATE],
        ["check", CERTIFICATE, "--json"],
        ["--help"],
        ["triangulate", "-n2", "-tkuhn:1"],
    ],
    ids=["text", "json", "help", "table"],
)
def test_a_closed_pipe_ends_a_command_quietly(arguments, closed_pipe):
    ended = run("-m", "verifier", *arguments, stdout=closed_pipe)
    assert (ended.returncode, ended.stderr) == (141, b"")


@posix
def test_a_closed_pipe_for_errors_is_no_verdict(closed_pipe):
    assert run("-m", "verifier", "triangulate", stderr=closed_pipe).returncode == 141


@posix
def test_a_closed_pipe_ends_the_checker_quietly(closed_pipe):
    ended = run("-S", "-m", "checker", CERTIFICATE, stdout=closed_pipe, cwd=ROOT / "verifier")
    assert (ended.returncode, ended.stderr) == (-signal.SIGPIPE, b"")


@posix
def test_with_no_output_at_all_the_status_stands():
    ended = run("-m", "verifier", "check", CERTIFICATE, preexec_fn=lambda: os.close(1))
    assert (ended.returncode, ended.stderr) == (0, b"")


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_narrow_console_gets_words(encoding):
    ended = run("-m", "verifier", "statements", env={"PYTHONIOENCODING": encoding})
    text = " ".join(ended.stdout.decode(encoding).split())
    assert ended.returncode == 0 and "is congruent to" in text
    assert "\\u" not in text and "\\x" not in text


def test_words_for_symbols_and_escapes_for_names():
    assert spelled("holds ✓, δ ≤ 1 ⊂ Σ", "cp1252") == "holds (checked), delta <= 1 (subset of) sum"
    assert spelled("6.6∀: it is ≢ 0, x ≡ 1", "ascii") == (
        "6.6 (for all): it is not congruent to 0, x is congruent to 1"
    )
    assert spelled("Σπ", "cp1252") == "\\u03a3\\u03c0"
    assert spelled("✓ ≡ Σπ", "utf-8") == "✓ ≡ Σπ"
