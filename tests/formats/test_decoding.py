"""Files as people save them, and the limits on input."""

import bz2
import gc
import gzip
import lzma
import re

import pytest

import lpsolve
from lpsolve.formats import decoding
from tests.support import CASES, PROBLEMS, answer, run

SAMPLES = [*sorted(PROBLEMS.glob("*.lp")), *sorted((CASES / "dialects").glob("*.[lm]p*"))]
SAVINGS = {
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be")
    },
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "dos": lambda text: text.encode() + b"\x1a",
    "blank lines": lambda text: ("\n" + text.replace("\n", " \t\n\n")).encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_ways_of_saving(saving, tmp_path):
    for sample in SAMPLES:
        (tmp_path / "model").write_bytes(SAVINGS[saving](sample.read_text()))
        assert lpsolve.read(tmp_path / "model") == lpsolve.read(sample)


@pytest.mark.parametrize(
    "retyped",
    [
        str.upper,
        str.title,
        lambda text: text.replace(" ", "\t"),
        lambda text: re.sub(r" *([-+]|[<>]?=) *", r"\1", text),
    ],
)
def test_case_and_spacing(retyped):
    for path in PROBLEMS.glob("*.lp"):
        before, after = answer(path), answer(text=retyped(path.read_text()))
        assert (after["status"], after["objective"]) == (before["status"], before["objective"])


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1252", "café"), ("cp1251", "товар"), ("cp1250", "řepa"), ("cp1253", "ζάχαρη")],
)
def test_code_pages_keep_the_answer_and_warn(encoding, name):
    found = answer(text=f"max 2 {name} – y\nst\n{name} + y <= 4".encode(encoding))
    assert found["objective"] == "8" and "UTF-8" in found["warnings"][0]


def test_a_letter_of_another_code_page_is_never_silently_an_operator():
    # In Windows-1252 the bytes of these Cyrillic letters are ÷ and ×.
    assert answer(text="max час2\nst\nчас2 <= 4".encode("cp1251"))["variables"] == {"час2": "4"}
    assert "encoding" in run(text="max ч2\nst\nч2 <= 4".encode("cp1251"), code=2).stderr
    found = answer(text="max xч2\nst\nxч2 <= 4".encode("cp1251"), code=0)
    assert "÷" in " ".join(found["warnings"])


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04", "zip"),
        (b"%PDF-1.7", "PDF"),
        (b"{\\rtf1 max x}", "RTF"),
        (b"\x00\x01\x02max", "binary"),
        (gzip.compress(b"max x", mtime=0)[:-6], "damaged"),
        (b"BZh91AY&SYnonsense", "damaged"),
        (b"\xfd7zXZ\x00nonsense", "damaged"),
        (b"\xff\xfem\x00a", "UTF-16"),
        (b"max x\nx <= " + b"9" * 100_001, "limit"),
        (b"max x\nx <= 1e100001", "limit"),
        (b"max x\nx <= 1e" + b"9" * 5000, "limit"),
        (b"max " + b"(" * 101 + b"x" + b")" * 101, "limit"),
        (b"max x\nx <= " + b"1e99999 * " * 9 + b"1", "limit"),
        (b"max " + b" + ".join(b"%de99999 x%d" % (k, k) for k in range(1, 400)), "limit"),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_refused_bytes(data, cause):
    assert cause in run(text=data, code=2).stderr


def test_the_size_limit_counts_after_decompression(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_BYTES", 2**20)
    assert "limit" in run(text=gzip.compress(b" " * 2**21), code=2).stderr


@pytest.mark.parametrize("collecting", [True, False])
def test_a_large_file_leaves_the_garbage_collector_as_it_was(collecting):
    padding = "\n# " + "x" * 10**6
    try:
        gc.enable() if collecting else gc.disable()
        assert lpsolve.parse("max x" + padding).objective == {"x": 1}
        with pytest.raises(lpsolve.InputError):
            lpsolve.parse("max x +" + padding)
        assert gc.isenabled() == collecting
    finally:
        gc.enable()


def test_numbers_at_the_limits():
    digits = "7" * 100_000
    assert answer(text=f"max x\nx <= {digits}")["objective"] == digits
    assert (
        answer(text="max " + "(" * 100 + "x" + ")" * 100 + "\nx <= 1e-100000")["objective"]
        == "1/1" + "0" * 100_000
    )
