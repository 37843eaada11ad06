"""Has gdb dump the program's core after each call with each hash, and fails if a dump holds a secret.

    python3 search.py PROGRAM CALL...
"""

import hashlib
import json
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

ALGORITHMS: list[str] = ["md5", "sha1", "sha256", "sha384", "sha512", "ripemd160"]
SECRET: bytes = hashlib.sha256(b"a fixed secret, so that no word matches by a new chance").digest()


def secret_words(program: str, algorithm: str, secret_file: Path) -> set[bytes]:
    """Each four bytes of the key, the pad blocks and the keyed states, in both byte orders."""
    states = subprocess.check_output([program, algorithm, "print-states", secret_file])
    pads = [bytes(byte ^ pad for byte in SECRET) for pad in (0x36, 0x5C)]
    secrets = b"".join([SECRET, *pads, bytes(json.loads(states))])
    words = {secrets[at : at + 4] for at in range(0, len(secrets), 4)}
    return words | {word[::-1] for word in words}


def writable_parts(dump: bytes) -> bytes:
    """The registers and the writable memory in a 64-bit ELF dump.

    No secret can get into read-only memory. That memory is mostly megabytes of machine code, in which four
    bytes can match a secret word by chance, depending on the folder where the program was built.
    """
    pt_note, pf_write = 4, 2
    # The ELF header locates the program headers. Each of those gives a segment's type, flags, offset and size.
    table, entry_size, count = struct.unpack_from("<32xQ14xHH", dump)
    segments = [struct.unpack_from("<IIQ16xQ", dump, table + i * entry_size) for i in range(count)]
    return b"".join(dump[at : at + size] for kind, flags, at, size in segments if kind == pt_note or flags & pf_write)


def main(program: str, calls: list[str], folder: Path) -> None:
    secret_file = folder / "secret"
    secret_file.write_bytes(SECRET)
    faults = []
    for algorithm in ALGORITHMS:
        commands = []
        for call in calls:
            commands += ["-ex", f"run {algorithm} {call} {secret_file}", "-ex", f"gcore {folder / call}"]
        log = subprocess.run(["gdb", "-nx", "-batch", "--readnever", *commands, program], capture_output=True, text=True)
        if not log.stdout.count("accepted: false") == log.stdout.count("signal SIGABRT") == len(calls):
            sys.exit(f"the program did not run to its end:\n{log.stdout}{log.stderr}")
        words = secret_words(program, algorithm, secret_file)
        for call in calls:
            dump = writable_parts((folder / call).read_bytes())
            (folder / call).unlink()
            if found := sum(word in dump for word in words):
                faults.append(f"{algorithm}, {call}: {found} secret words")
    print(*faults, f"{len(faults)} of {len(ALGORITHMS) * len(calls)} dumps hold a secret", sep="\n")
    sys.exit(bool(faults))


with tempfile.TemporaryDirectory() as scratch:
    main(sys.argv[1], sys.argv[2:], Path(scratch))
