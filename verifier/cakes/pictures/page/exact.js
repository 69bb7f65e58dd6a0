// Reading a division's certificate, and valuing its pieces. All of it is exact, in BigInt.
"use strict";

const magnitude = (n) => (n < 0n ? -n : n);

/** A fraction with a positive denominator. It is reduced only on request, since that is the slow part. */
class Fraction {
  constructor(p, q = 1n) {
    this.p = p;
    this.q = q;
  }

  static parse(text) {
    const match = typeof text === "string" && /^(-?[0-9]+)(?:\/([1-9][0-9]*))?$/.exec(text);
    if (!match) throw new Error("a number is not written as p or p/q");
    return new Fraction(BigInt(match[1]), BigInt(match[2] ?? 1));
  }

  plus({ p, q }) {
    return q === this.q ? new Fraction(this.p + p, q) : new Fraction(this.p * q + p * this.q, this.q * q);
  }

  minus({ p, q }) {
    return this.plus({ p: -p, q });
  }

  times({ p, q }) {
    return new Fraction(this.p * p, this.q * q);
  }

  /** −1, 0 or 1. */
  compare({ p, q }) {
    const difference = this.p * q - p * this.q;
    return (difference > 0n) - (difference < 0n);
  }

  reduced() {
    let [a, b] = [magnitude(this.p), this.q];
    while (b) [a, b] = [b, a % b];
    return new Fraction(this.p / a, this.q / a);
  }

  /** Its part of a positive whole, in floating point: for placing things, never for deciding. */
  partOf({ p, q }) {
    return Number(((this.p * q) << 40n) / (this.q * p)) / 2 ** 40;
  }

  toString() {
    const { p, q } = this.reduced();
    return q === 1n ? `${p}` : `${p}/${q}`;
  }
}

const whole = (k) => new Fraction(BigInt(k));
const ZERO = whole(0);
const greatest = (numbers) => numbers.reduce((a, b) => (b.compare(a) > 0 ? b : a));
const polynomialAt = (coefficients, x) => coefficients.reduceRight((y, c) => y.times(x).plus(c));

/** One person's density: the polynomial `densities[k]` from `breaks[k]` to `breaks[k + 1]`. */
class Valuation {
  constructor({ breaks, densities }) {
    this.breaks = breaks.map(Fraction.parse);
    this.densities = densities.map((density) => density.map(Fraction.parse));
    const increasing = this.breaks.every((x, k) => k === 0 || this.breaks[k - 1].compare(x) < 0);
    if (!increasing || breaks.length !== densities.length + 1) throw new Error("a valuation is out of order");
    this.known = new Map();
    this.upToBreaks = [ZERO];
    this.densities.forEach((_, k) => this.upToBreaks.push(this.upToWithin(k, this.breaks[k + 1]).reduced()));
  }

  upToWithin(k, x) {
    const primitive = [ZERO, ...this.densities[k].map((c, i) => new Fraction(c.p, c.q * BigInt(i + 1)))];
    return this.upToBreaks[k].plus(polynomialAt(primitive, x).minus(polynomialAt(primitive, this.breaks[k])));
  }

  /** The value of all that lies left of x. It is remembered, since a drag leaves most cuts where they are. */
  upTo(x) {
    if (!this.known.has(x)) {
      let [low, high] = [0, this.densities.length - 1];
      while (low < high) {
        const middle = (low + high + 1) >> 1;
        if (this.breaks[middle].compare(x) <= 0) low = middle;
        else high = middle - 1;
      }
      this.known.set(x, this.upToWithin(low, x));
    }
    return this.known.get(x);
  }

  value(start, end) {
    return this.upTo(end).minus(this.upTo(start));
  }

  /** Whether an amount is at most a millionth of the total absolute value, of which `total` is a lower bound. */
  dwarfs(amount) {
    const worths = this.densities.map((_, k) => this.upToBreaks[k + 1].minus(this.upToBreaks[k]));
    const total = worths.reduce((sum, { p, q }) => sum.plus({ p: magnitude(p), q }).reduced(), ZERO);
    return amount.times(whole(1e6)).compare(total) <= 0;
  }
}

/** The people in the order of their first intervals. Person `owners[k]` has from `borders[k]` to the next. */
function readDivision(text) {
  const { pieces, valuations, max_envy } = JSON.parse(text);
  const byName = new Map(valuations.map((entry) => [entry.agent, new Valuation(entry)]));
  const names = [...new Set([...pieces.map((piece) => piece.agent), ...byName.keys()])];
  if (
    names.length !== valuations.length ||
    !names.every((name) => typeof name === "string" && byName.has(name))
  ) {
    throw new Error("not everybody has exactly one valuation");
  }
  const borders = [pieces[0].start, ...pieces.map((piece) => piece.end)].map(Fraction.parse);
  pieces.forEach((piece, k) => {
    if (Fraction.parse(piece.start).compare(borders[k]) || borders[k].compare(borders[k + 1]) > 0) {
      throw new Error("the pieces overlap, or leave a gap");
    }
  });
  for (const { breaks } of byName.values()) {
    if (breaks.length < 2 || breaks[0].compare(borders[0]) || breaks.at(-1).compare(borders.at(-1))) {
      throw new Error("the pieces and the valuations do not cover the same cake");
    }
  }
  return {
    // "1 would gain" reads as a count.
    names: names.every((name) => /^[0-9]+$/.test(name)) ? names.map((name) => `Person ${name}`) : names,
    borders,
    owners: pieces.map((piece) => names.indexOf(piece.agent)),
    valuations: names.map((name) => byName.get(name)),
    claimedEnvy: Fraction.parse(max_envy),
  };
}

/** For each person: the `intervals` that they get, their `values` of everybody's piece, the `rival` whose
 * piece they value most among the others', and their `gain` from that swap, which is envy if positive. */
function assess({ names, owners, valuations }, borders) {
  const intervals = names.map(() => []);
  owners.forEach((owner, k) => {
    if (borders[k].compare(borders[k + 1]) < 0) intervals[owner].push([borders[k], borders[k + 1]]);
  });
  return valuations.map((valuation, own) => {
    const values = intervals.map((piece) =>
      piece.reduce((sum, ends) => sum.plus(valuation.value(...ends)), ZERO),
    );
    let rival = null;
    values.forEach((value, other) => {
      if (other !== own && (rival === null || value.compare(values[rival]) > 0)) rival = other;
    });
    const gain = rival === null ? ZERO : values[rival].minus(values[own]);
    return { own, intervals: intervals[own], values, rival, gain, envious: gain.p > 0n };
  });
}

/** A number in decimals, with `mark` before it if it had to be rounded to `digits` significant ones. */
function decimal({ p, q }, mark = "about ", digits = 4) {
  if (p === 0n) return "0";
  const shifted = (by) => [
    magnitude(p) * 10n ** BigInt(Math.max(by, 0)),
    q * 10n ** BigInt(Math.max(-by, 0)),
  ];
  let power = `${magnitude(p)}`.length - `${q}`.length;
  if (shifted(-power).reduce((a, b) => a / b) === 0n) power -= 1;
  const ordinary = power >= -6 && power < Math.max(15, digits);
  const endsAfter = (places) => shifted(places).reduce((a, b) => a % b) === 0n;
  const rounded = ordinary ? Math.max(0, digits - 1 - power) : digits - 1 - power;
  const places = endsAfter(rounded + 2) ? rounded + 2 : rounded;
  const units = `${shifted(places).reduce((a, b) => (2n * a + b) / (2n * b))}`;
  const after = ordinary ? places : units.length - 1;
  const padded = units.padStart(after + 1, "0");
  const before = padded.slice(0, padded.length - after).replace(/\B(?=(...)+$)/g, ",");
  const tail = `.${padded.slice(padded.length - after)}`.replace(/\.?0*$/, "");
  const exponent = ordinary ? "" : `×10^${after - places}`.replace("-", "−");
  return `${endsAfter(places) ? "" : mark}${p < 0n ? "−" : ""}${before}${tail}${exponent}`;
}

/** zlib's CRC-32 of ASCII text. It shows a change; it is no signature. */
function checksum(text) {
  let crc = -1;
  for (let i = 0; i < text.length; i++) {
    crc ^= text.charCodeAt(i);
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}
