"""Any edit of a scheme gives fresh results or a refusal, and what is no edit continues."""

import importlib
import json
import random
import re
import shutil
import subprocess
import sys
import warnings
from pathlib import Path

import pytest

import skybid
from conftest import SOURCE

PRELUDE = """
import collections, dataclasses, enum, functools, threading, types
import numpy as np, pandas as pd
import skybid
def post(m, p):
    pairs = [i for i, ask in enumerate(m.asks) if ask <= p <= m.bids[i, i]]
    return [(i, i, k, p, p) for i in pairs for k in range(4) if m.tasks[i, k] and m.idle_apps[i, k]]
"""

# Each turns an expression for the price into statements and another such expression. N makes its names unique.
HIDING_PLACES = [
    ("PN = X", "PN"),
    ("PN = [1, X]", "PN[1]"),
    ("PN = {'a': X}", "PN['a']"),
    ("PN = {3: (X, [])}", "PN[3][0]"),
    ("PN = {X}", "min(PN)"),
    ("PN = np.array([X])", "PN[0]"),
    ("PN = np.float32(X)", "PN"),
    ("PN = np.ma.masked_array([X])", "PN[0]"),
    ("PN = pd.DataFrame({'p': [X]})", "PN.p[0]"),
    ("PN = collections.deque([X])", "PN[0]"),
    ("PN = collections.defaultdict(float, a=X)", "PN['a']"),
    ("PN = collections.namedtuple('P', 'a')(X)", "PN.a"),
    ("PN = types.SimpleNamespace(a=X, lock=threading.Lock())", "PN.a"),
    ("def fN(): return X", "fN()"),
    ("def fN(p=X): return p", "fN()"),
    ("def fN(*, p={'a': X}): return p['a']", "fN()"),
    ("def fN(): return [(lambda: X)() for _ in 'a'][0]", "fN()"),
    ("def fN(): return fN.p\nfN.p = X", "fN()"),
    ("fN = (lambda p: lambda: p)(X)", "fN()"),
    ("fN = functools.partial(lambda p: p, p=X)", "fN()"),
    ("@functools.cache\ndef fN(): return X", "fN()"),
    ("fN = np.vectorize(lambda _: X)", "float(fN(0))"),
    ("@functools.wraps(post)\ndef fN(): return X", "fN()"),
    ("@skybid.scheme('double_auction')\ndef fN(_): return X", "fN(0)"),
    ("@skybid.scheme('double_auction')\ndef fN(_): return fN.p\nfN.p = X", "fN(0)"),
    ("PN = X\ndef fN(): return eval('PN')", "fN()"),
    ("PN = X\ndef fN(): return pd.DataFrame({'a': [0]}).eval('a + @PN')[0]", "fN()"),
    ("class CN: p = X", "CN.p"),
    ("class BN:\n @staticmethod\n def p(): return X\nclass CN(BN): pass", "CN.p()"),
    ("class CN:\n @property\n def p(self): return X\nPN = CN()", "PN.p"),
    ("class CN:\n __slots__ = ['p']\nPN = CN()\nPN.p = X", "PN.p"),
    ("class CN(dict): pass\nPN = CN(p=X)", "PN['p']"),
    ("class CN(enum.Enum): P = X", "CN.P.value"),
    ("@dataclasses.dataclass\nclass CN: p: float\nPN = CN(X)", "PN.p"),
    ("class CN:\n n = 0\n def f(self): self.n += 1; return self.p\nPN = CN()\nPN.p = X\nfN = PN.f", "fN()"),
    ("PN = {'p': X, 'n': 0}\ndef fN(): PN['n'] += 1; return PN['p']", "fN()"),
    ("PN = types.ModuleType('own')\nPN.p = X", "PN.p"),
]


def source_of(places, price):
    lines, expression = [], str(price)
    for number, (statements, use) in enumerate(places):
        lines.append(re.sub(r"N\b", str(number), statements).replace("X", expression))
        expression = use.replace("N", str(number))
    return "\n".join([*lines, f"def mine(m): return post(m, float({expression}))"])


def define(source):
    names = {"__name__": "__main__"}
    exec(PRELUDE + source, names)
    return skybid.scheme("double_auction", name="mine", version=1)(names["mine"])


def run(scheme, trials=8, **keywords):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*cannot be hashed")
        return skybid.run("double_auction", schemes=[scheme], trials=trials, **keywords)


def has_continued(result):
    return result.record["matched_trials"] == {"host": 0, "device": 0}


def nestings():
    chance = random.Random(1)
    return [[place] for place in HIDING_PLACES] + [chance.sample(HIDING_PLACES, 3) for _ in range(40)]


@pytest.mark.parametrize("places", nestings())
def test_an_edit_is_refused_wherever_it_hides(places):
    first = define(source_of(places, 0.25))
    run(first, out="r")
    assert has_continued(run(first, out="r"))
    assert has_continued(run(define(source_of(places, 0.25)), out="r"))
    with pytest.raises(ValueError, match="it was edited"):
        run(define(source_of(places, 0.5)), out="r")


@pytest.mark.parametrize(
    "source",
    [
        "def make(low, high):\n def mine(m): return post(m, X)\n return mine\nmine = make(0.2, 0.45)",
        "low, high = 0.2, 0.45\nmine = functools.partial(post, p=np.float32(X))",
        "low, high = 0.2, 0.45\nclass C:\n def __call__(self, m): return post(m, self.p)\nmine = C()\nmine.p = X",
    ],
)
def test_the_scheme_may_be_any_callable(source):
    run(define(source.replace("X", "low")), out="r")
    with pytest.raises(ValueError, match="it was edited"):
        run(define(source.replace("X", "high")), out="r")


def test_the_refusal_names_what_was_edited_for_a_saved_result_too():
    source = "PRICE = %s\ndef helper(): return PRICE\ndef mine(m): return post(m, helper())"
    run(define(source % 0.2)).save("r")
    with pytest.raises(ValueError, match=r"edited, in mine\.helper\.PRICE;"):
        run(define(source % 0.4), out="r")


@pytest.mark.parametrize(
    "use",
    ["import own\ndef mine(m): return post(m, own.f())", "def mine(m):\n from own import f\n return post(m, f())"],
)
def test_the_users_own_modules_count(use, monkeypatch):
    monkeypatch.syspath_prepend(".")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def with_module(text):
        Path("own.py").write_text(text + "\ndef f(): return P")
        sys.modules.pop("own", None)
        importlib.invalidate_caches()
        return run(define(use), out="r")

    with_module("P = 0.2")
    assert has_continued(with_module("P = 0.2\nUNUSED = 1"))
    with pytest.raises(ValueError, match="it was edited"):
        with_module("P = 0.45")


def test_what_a_scheme_changes_itself_is_no_edit_in_this_process_or_the_next():
    source = """
calls, seen, memo, names, rng = 0, [], {}, {"a", "b", "c"}, np.random.default_rng()
def mine(m):
    global calls
    calls += len(names)
    seen.append(m.bids)
    memo[m.trial] = rng.random()
    return post(m, 0.45)
"""
    scheme = define(source)
    run(scheme, trials=3)
    run(scheme, out="r")
    assert has_continued(run(scheme, out="r"))
    run(scheme, trials=200)
    with pytest.warns(UserWarning, match="is not as it was"):
        assert has_continued(run(scheme, out="r"))
    again = (
        "skybid.run('double_auction', schemes=[skybid.scheme('double_auction', version=1)(mine)], trials=8, out='r')"
    )
    subprocess.run([sys.executable, "-c", PRELUDE + source + again], check=True)
    assert has_continued(skybid.load("r"))


@pytest.mark.parametrize(
    "source",
    [
        "P = collections.defaultdict(lambda: %s)\ndef mine(m): return post(m, P[m.trial])",
        "P = [%s, 0]\ndef mine(m): P[1] += 1; return post(m, P[0])",
        "P = np.random.default_rng(int(100 * %s))\ndef mine(m): return post(m, P.random())",
    ],
)
def test_an_edit_of_what_the_scheme_changes_too_gets_a_warning(source):
    run(define(source % 0.2), out="r")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert has_continued(run(define(source % 0.2), out="r"))
    with pytest.warns(UserWarning, match="mine.P is not as it was"):
        run(define(source % 0.4), out="r")


def test_a_folder_with_a_record_of_format_1_names_the_edit():
    shutil.copytree(SOURCE / "tests/fixtures/schemes_1", "r")
    with pytest.raises(ValueError, match=r"it was edited, in .*mine\.PRICE"):
        run(define("PRICE, n = 0.5, [7]\ndef mine(m): n[0] += 1; return post(m, PRICE)"), out="r")


def test_what_cannot_be_hashed_is_named():
    scheme = define("lock = threading.Lock()\ndef mine(m):\n with lock: return []")
    for _ in range(2):
        with pytest.warns(UserWarning, match="mine uses lock, which cannot be hashed; change its version"):
            result = skybid.run("double_auction", schemes=[scheme], trials=2, out="r")
    assert has_continued(result)


def test_another_program_is_known_by_its_words_and_files(command):
    text = (SOURCE / "examples/external/posted_price.py").read_text()
    Path("p.py").write_text(
        text.replace("PRICE = 0.45", "PRICE = float(sys.argv[1]); open(sys.argv[2], 'a').write('x')")
    )

    def folder_of(price):
        said = command(
            "run", "double_auction", "--schemes=sbda", "--trials=9", f"--external=x={sys.executable} p.py {price} log"
        )
        return Path(said.split()[-1]).parent

    first, other = folder_of(0.1), folder_of(0.45)
    assert first != other
    assert (first / "summary.csv").read_text() != (other / "summary.csv").read_text()
    assert folder_of(0.1) == first
    assert json.loads((first / "run.json").read_text())["matched_trials"] == {"host": 0, "device": 0}
    Path("p.py").write_text(Path("p.py").read_text().replace("> PRICE", "> 2 * PRICE"))
    assert folder_of(0.1) not in (first, other)


def test_a_package_that_a_command_names_counts(command):
    Path("pk").mkdir()
    text = (SOURCE / "examples/external/posted_price.py").read_text()
    reports = set()
    for price in ("0.45", "0.3"):
        Path("pk/__main__.py").write_text(text.replace("0.45", price))
        reports.add(command("run", "double_auction", "--trials=2", f"--external=x={sys.executable} pk").split()[-1])
    assert len(reports) == 2
