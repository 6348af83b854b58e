/**
 * The ways in which compiled code could hold an i64, on two loops: a hash that needs all 64 bits, and the
 * address arithmetic that Go's compiler emits. Prints nanoseconds of CPU time for one round of each.
 *
 *     node proofs-tests/bench/i64-forms.mjs            code that the host optimises
 *     node --no-opt proofs-tests/bench/i64-forms.mjs   code that it does not, as in cold or huge functions
 */
const { imul } = Math;
const view = new DataView(new ArrayBuffer(4096));
for (let at = 0; at < 4096; at += 8) view.setInt32(at, (at * 37 + 8) & 4088, true);

function highProduct(a, b) {
  const middle = (imul(a >>> 16, b & 0xffff) + (imul(a & 0xffff, b & 0xffff) >>> 16)) | 0;
  const carried = (imul(a & 0xffff, b >>> 16) + (middle & 0xffff)) >>> 16;
  return (imul(a >>> 16, b >>> 16) + (middle >>> 16) + carried) | 0;
}
const carry = (a, b, sum) => ((a & b) | ((a | b) & ~sum)) >>> 31;

const boxed = {
  add(a, b) {
    const low = (a.low + b.low) | 0;
    return { low, high: (a.high + b.high + carry(a.low, b.low, low)) | 0 };
  },
  mul(a, b) {
    const low = imul(a.low, b.low);
    return { low, high: (highProduct(a.low, b.low) + imul(a.low, b.high) + imul(a.high, b.low)) | 0 };
  },
  mix: (a) => ({ low: a.low ^ ((a.low >>> 29) | (a.high << 3)), high: a.high ^ (a.high >>> 29) }),
};

/** `hash` repeats x += G; x ^= x >>> 29; x *= K. `addresses` repeats p = load(wrap(p)); sum += p + 8. */
const forms = {
  BigInt: {
    hash(n) {
      let x = 1n;
      for (let i = 0; i < n; i++) {
        x = BigInt.asIntN(64, x + 0x1e3779b97f4a7c15n);
        x = BigInt.asIntN(64, x ^ (BigInt.asUintN(64, x) >> 29n));
        x = BigInt.asIntN(64, x * 0x3f58476d1ce4e5b9n);
      }
      return Number(BigInt.asIntN(32, x));
    },
    addresses(n) {
      let [p, sum] = [0n, 0n];
      for (let i = 0; i < n; i++) {
        p = view.getBigInt64(Number(BigInt.asUintN(32, p)), true);
        sum = BigInt.asIntN(64, sum + BigInt.asIntN(64, p + 8n));
      }
      return Number(BigInt.asIntN(32, sum));
    },
  },
  BigInt64Array: {
    hash(n) {
      const x = BigUint64Array.of(1n);
      for (let i = 0; i < n; i++) {
        x[0] += 0x1e3779b97f4a7c15n;
        x[0] ^= x[0] >> 29n;
        x[0] *= 0x3f58476d1ce4e5b9n;
      }
      return Number(BigInt.asIntN(32, x[0]));
    },
    addresses(n) {
      const slots = new BigInt64Array(2);
      const words = new Int32Array(slots.buffer);
      for (let i = 0; i < n; i++) {
        slots[0] = view.getBigInt64(words[0] >>> 0, true);
        slots[1] += slots[0] + 8n;
      }
      return words[2];
    },
  },
  'object of two int32': {
    hash(n) {
      const G = { low: 0x7f4a7c15, high: 0x1e3779b9 };
      const K = { low: 0x1ce4e5b9, high: 0x3f58476d };
      let x = { low: 1, high: 0 };
      for (let i = 0; i < n; i++) x = boxed.mul(boxed.mix(boxed.add(x, G)), K);
      return x.low;
    },
    addresses(n) {
      const eight = { low: 8, high: 0 };
      let p = { low: 0, high: 0 };
      let sum = p;
      for (let i = 0; i < n; i++) {
        p = { low: view.getInt32(p.low >>> 0, true), high: view.getInt32((p.low >>> 0) + 4, true) };
        sum = boxed.add(sum, boxed.add(p, eight));
      }
      return sum.low;
    },
  },
  'two int32 variables': {
    hash(n) {
      let low = 1;
      let high = 0;
      for (let i = 0; i < n; i++) {
        const sum = (low + 0x7f4a7c15) | 0;
        high = (high + 0x1e3779b9 + ((sum >>> 0 < low >>> 0) | 0)) | 0;
        const mixed = sum ^ ((sum >>> 29) | (high << 3));
        high ^= high >>> 29;
        low = imul(mixed, 0x1ce4e5b9);
        high = (highProduct(mixed, 0x1ce4e5b9) + imul(mixed, 0x3f58476d) + imul(high, 0x1ce4e5b9)) | 0;
      }
      return low;
    },
    addresses(n) {
      let [p, low, high] = [0, 0, 0];
      for (let i = 0; i < n; i++) {
        const pHigh = view.getInt32((p >>> 0) + 4, true);
        p = view.getInt32(p >>> 0, true);
        const next = (p + 8) | 0;
        low = (low + next) | 0;
        high = (high + pHigh + ((next >>> 0 < 8) | 0) + ((low >>> 0 < next >>> 0) | 0)) | 0;
      }
      view.setInt32(4092, high, true);
      return low;
    },
  },
};

const rounds = 1_000_000;

function nanoseconds(loop) {
  const times = Array.from({ length: 5 }, () => {
    const before = process.cpuUsage();
    loop(rounds);
    const { user, system } = process.cpuUsage(before);
    return ((user + system) * 1000) / rounds;
  });
  return Number(Math.min(...times).toFixed(1));
}

const rows = {};
for (const [name, { hash, addresses }] of Object.entries(forms)) {
  if (hash(999) !== forms.BigInt.hash(999) || addresses(999) !== forms.BigInt.addresses(999))
    throw new Error(`${name} computes something else`);
  rows[name] = { hash: nanoseconds(hash), addresses: nanoseconds(addresses) };
}
console.table(rows);
