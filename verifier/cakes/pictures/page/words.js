// Elements, names and positions. Users' text only ever becomes a text node.

/** An element. A tag may carry classes, as in "p.note". */
function make(tag, ...children) {
  const [name, ...classes] = tag.split(".");
  const drawn = name === "svg" || name === "path";
  const node = drawn
    ? document.createElementNS("http://www.w3.org/2000/svg", name)
    : document.createElement(name);
  if (classes.length) node.classList.add(...classes);
  return fill(node, children);
}

function fill(node, ...children) {
  node.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) node.append(child);
  return node;
}

function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

const byId = (id) => document.getElementById(id);

/** Control characters are spelled out, with those that would turn the text around. */
const legible = (text) =>
  text.replace(
    /[\p{Cc}\p{Cs}\u2028-\u202e\u2066-\u2069]/gu,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );

/** Users' text, which keeps its direction of writing to itself. */
const quoted = (text) => make("bdi", legible(text));

/** "a", "a and b", "a, b and c". */
const listed = (parts) =>
  parts.map((part, i) => [i === 0 ? "" : i === parts.length - 1 ? " and " : ", ", part]);

function tinted(node, person) {
  node.style.setProperty("--tint", `hsl(${(205 + 137.5 * person) % 360} 55% 84%)`);
  return node;
}

/** Positions in the table's own terms where `terms` has words for them, and otherwise as numbers. */
class Positions {
  constructor(borders, terms) {
    this.start = borders[0];
    this.length = borders.at(-1).minus(this.start);
    this.terms = terms;
    // If there are `edges`, positions count slices whose lengths differ, and slice k is drawn from edges[k].
    this.edges = terms.edges.map(Fraction.parse);
    this.widths = this.edges.slice(1).map((edge, k) => edge.minus(this.edges[k]));
    // A short cake that lies far from 0 needs more digits.
    const lengths = (magnitude(this.start.p) * this.length.q) / (this.start.q * this.length.p);
    this.digits = 3 + `${lengths}`.length;
  }

  /** From 0 at the cake's start to 1 at its end. */
  along(x) {
    if (!this.edges.length) return x.minus(this.start).partOf(this.length);
    const k = Math.min(Number(x.p / x.q), this.widths.length - 1);
    return this.edges[k].plus(x.minus(whole(k)).times(this.widths[k])).partOf(this.edges.at(-1));
  }

  /** A density as it is drawn on slices of their true lengths, so that a value is still an area. */
  stretched(valuation) {
    if (!this.edges.length) return valuation;
    const breaks = this.edges.map((_, k) => whole(k));
    const height = ({ p, q }, k) => [valuation.value(breaks[k], breaks[k + 1]).times({ p: q, q: p })];
    return { breaks, densities: this.widths.map(height) };
  }

  /** `side` is 0 where something starts at x, and 1 where something ends there. */
  name(x, side) {
    return this.terms.words[x]?.[side] ?? decimal(x, "about ", this.digits);
  }

  interval([start, end]) {
    const slice = this.terms.spans[`${start} ${end}`];
    return slice ? quoted(slice) : [quoted(this.name(start, 0)), " to ", quoted(this.name(end, 1))];
  }

  piece(intervals) {
    if (intervals.length > 1) return `${intervals.length} parts`;
    return intervals.length ? this.interval(intervals[0]) : "nothing";
  }
}
