"""Prints Markdown tables of RustCrypto's cost over ours, from the trace of `src/main.rs`.

    python3 tables.py PROGRAM TRACE NAMES
"""

import re
import subprocess
import sys
from itertools import groupby

# The addresses of the instructions that a call ran, for our call and for RustCrypto's.
Traces = tuple[list[int], list[int]]


def read_traces(path: str) -> list[Traces]:
    """Each line of QEMU's log has an instruction's address, and ends in its function's name."""
    with open(path) as log:
        runs = groupby(log, key=lambda line: line.endswith(" trace_marker\n"))
        between = [[int(line.split("/")[1], 16) for line in run] for is_marker, run in runs if not is_marker]
    return list(zip(between[1::4], between[3::4]))


def disassemble(program: str) -> dict[int, str]:
    command = ["llvm-objdump-22", "-d", "--no-show-raw-insn", "--mattr=+sha2,+sha3", program]
    lines = re.findall(r"^\s*(\w+):\s+(.*)$", subprocess.check_output(command, text=True), re.M)
    # llvm-mca follows no branch, so any target will do.
    return {int(address, 16): re.sub(r"0x\w+ <.*>", ".", text) for address, text in lines}


def cycles_of_a_block(code: dict[int, str], of_16: list[int], of_32: list[int]) -> float:
    """Models one turn of the block loop, from the middle of the longer trace."""
    turn = of_32[len(of_32) // 2 :][: (len(of_32) - len(of_16)) // 16]
    command = ["llvm-mca-22", "-mtriple=aarch64", "-mcpu=neoverse-v1", "-mattr=+sha2,+sha3", "-iterations=100"]
    report = subprocess.check_output(command, input="\n".join(code[address] for address in turn), text=True)
    return int(re.findall(r"Total Cycles:\s+(\d+)", report)[0]) / 100


def print_table(title: str, hashes: list[str], rows: dict[str, list[tuple[float, float]]]) -> None:
    print(f"\n### {title}\n\n| | {' | '.join(hashes)} |\n|---|{'---|' * len(hashes)}")
    for name, cells in rows.items():
        print(f"| {name} |", *(f"**{theirs / ours:.2f}** ({ours:.0f}) |" for ours, theirs in cells))


def main(program: str, trace: str, names: str) -> None:
    labels = [line.split("\t") for line in names.splitlines()]
    hashes = list(dict.fromkeys(hash_name for hash_name, _ in labels))
    calls: dict[str, list[Traces]] = {}
    for (_, name), traces in zip(labels, read_traces(trace), strict=True):
        calls.setdefault(name, []).append(traces)

    code = disassemble(program)
    cycles = [
        (cycles_of_a_block(code, of_16[0], of_32[0]), cycles_of_a_block(code, of_16[1], of_32[1]))
        for of_16, of_32 in zip(calls.pop("16 blocks"), calls.pop("32 blocks"))
    ]
    counts = {name: [(len(ours), len(theirs)) for ours, theirs in row] for name, row in calls.items()}
    print_table("Instructions, counted under emulation and not timed", hashes, counts)
    print_table("Cycles, modelled by llvm-mca as Neoverse V1 and not timed", hashes, {"one block": cycles})


main(*sys.argv[1:])
