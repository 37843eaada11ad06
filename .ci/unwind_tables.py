"""Checks the unwind tables of an ELF or COFF object, for x86-64 or aarch64.

A function that restores the stack pointer from a register has moved it by an amount that only
that register tells. So the function's tables must name that register as its frame pointer.

    python3 .ci/unwind_tables.py OBJECT
"""

import re
import subprocess
import sys


def llvm(tool: str, *arguments: str) -> str:
    return subprocess.check_output([f"llvm-{tool}-22", *arguments], text=True)


def restores(path: str) -> list[tuple[str, int, str]]:
    """The function, the address and the source register of each move into the stack pointer."""
    found, function = [], ""
    for line in llvm("objdump", "-d", "--no-show-raw-insn", "--x86-asm-syntax=intel", path).splitlines():
        if start := re.fullmatch(r"[0-9a-f]+ <(.+)>:", line):
            function = start[1]
        elif move := re.fullmatch(r"\s*([0-9a-f]+):\s+mov\s+r?sp, (\w+)", line):
            found.append((function, int(move[1], 16), move[2]))
    return found


def dwarf_frame_pointer(tables: str, address: int) -> str | None:
    for first, last, body in re.findall(r"FDE cie=\w+ pc=(\w+)\.\.\.(\w+)(.*?)(?= FDE | CIE|\Z)", tables, re.S):
        if int(first, 16) <= address < int(last, 16):
            rows = [base for at, base in re.findall(r"0x(\w+): CFA=(\w+)", body) if int(at, 16) <= address]
            return rows[-1].lower().replace("w", "x", 1) if rows else None
    return None


def seh_frame_pointer(tables: str, function: str) -> str | None:
    for entry in tables.split("RuntimeFunction {"):
        if re.search(rf"(StartAddress|Function): {re.escape(function)} ", entry):
            if "; mov fp, sp" in entry:
                return "x29"
            named = re.search(r"FrameRegister: (\w+)", entry)
            return named[1].lower() if named else None
    return None


def main(path: str) -> None:
    is_coff = "COFF" in llvm("readobj", path)
    tables = llvm("readobj", "--unwind", path) if is_coff else llvm("dwarfdump", "--eh-frame", path)
    moves = restores(path)
    if not any("zero_stack" in function for function, _, _ in moves):
        sys.exit("the object has no wipe in assembly")
    for function, address, register in moves:
        named = seh_frame_pointer(tables, function) if is_coff else dwarf_frame_pointer(tables, address)
        if named != register:
            sys.exit(f"{function} keeps its frame in {register}, but its unwind tables say {named}")
    print(f"{len(moves)} functions keep a frame pointer, and their unwind tables name it")


main(sys.argv[1])
