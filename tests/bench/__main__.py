"""Runs the benchmarks: `python -m tests.bench [TOPIC ...]`."""

import compileall
import importlib
import sys
from pathlib import Path


def describe(result):
    if result.value is None:
        return f"  {result.name:<66} not measured: {result.unit}"
    bounds = (("<=", result.at_most), (">=", result.at_least))
    target = " ".join(f"{sign} {bound:g}" for sign, bound in bounds if bound is not None)
    verdict = "" if not target else "met" if result.met else "FALLS SHORT"
    return f"  {result.name:<66} {result.value:>9.4g} {result.unit:<7} {target:<9} {verdict}"


def main(topics):
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    if set(topics) - set(known):
        return f"The topics are: {', '.join(known)}"
    # An installed package is compiled; a checkout need not be.
    compileall.compile_dir(Path(__file__).parents[2] / "camgen", quiet=1)
    met = True
    for topic in topics or known:
        print(topic)
        for result in importlib.import_module(f"tests.bench.bench_{topic}").run():
            print(describe(result), flush=True)
            met &= result.met
    return 0 if met else 1


sys.exit(main(sys.argv[1:]))
