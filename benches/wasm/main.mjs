// node main.mjs MODULE [TITLE]: checks the module's tags. With a title, times it too.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';

const [path, title] = process.argv.slice(2);
const { check_vectors, control, run } = (await WebAssembly.instantiate(readFileSync(path))).instance.exports;
const HASHES = ['MD5', 'SHA-1', 'SHA-256', 'SHA-512', 'RIPEMD-160'];

check_vectors();
for (const hash of HASHES.keys()) {
  for (let len = 0; len <= 300; len++) {
    for (const count of [1, 2 + (len % 70)]) {
      assert.equal(run(hash, 0, count, len, 1), run(hash, 1, count, len, 1), `${HASHES[hash]}, ${count} x ${len}`);
    }
  }
}

/** @param {number[]} values */
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/**
 * RustCrypto's time over ours: the faster of its two ways, as the median of alternating rounds.
 * @param {number} hash @param {number} count @param {number} len
 */
function race(hash, count, len) {
  const times = Math.ceil(2e5 / (count * (len + 100)));
  const round = (_, turn) => {
    const each = [];
    for (const library of [0, 1, 2].map((i) => (i + turn) % 3)) {
      const start = performance.now();
      run(hash, library, count, len, times);
      each[library] = performance.now() - start;
    }
    return each;
  };
  // The first rounds let the engine's optimizing compiler finish.
  const rounds = Array.from({ length: 201 }, round).slice(100);
  const ratio = Math.min(...[1, 2].map((peer) => median(rounds.map((each) => each[peer] / each[0]))));
  const microseconds = (1e3 * median(rounds.map((each) => each[0]))) / times;
  return `**${ratio.toFixed(2)}** (${microseconds.toPrecision(3)} µs)`;
}

if (title) {
  console.log(`\n### ${title}\n\n| | 32 B | 16 KiB | 3 x 1 KiB | 64 x 1 KiB |\n|---|---|---|---|---|`);
  for (const [hash, name] of HASHES.entries()) {
    const cells = [[1, 32], [1, 16384], [3, 1024], [64, 1024]].map(([count, len]) => race(hash, count, len));
    console.log(`| ${name} | ${cells.join(' | ')} |`);
  }
}

// Last, since a trap leaves the module's stack pointer where it was.
assert.throws(control, WebAssembly.RuntimeError);
