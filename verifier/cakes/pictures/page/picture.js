// The picture: a strip of pieces whose cuts can be moved, over a row for each person's density.

const WIDTH = 1000; // of a row's drawing, in its own units
const SAMPLES = 200; // along the whole cake, where a density is not constant
const MOST_NAMED = 3; // of the envious, in the line under the strip

function placed(node, left, right) {
  node.style.left = `${100 * left}%`;
  if (right !== undefined) node.style.width = `${100 * (right - left)}%`;
  return node;
}

/** The good and the burnt part of a density, and its line of zero, within a height of 100. */
function densityPaths({ breaks, densities }, positions) {
  const points = densities.flatMap((density, k) => {
    const [start, length] = [breaks[k], breaks[k + 1].minus(breaks[k])];
    const steps = density.length === 1 ? 1 : 4 + Math.ceil(SAMPLES * length.partOf(positions.length));
    return Array.from({ length: steps + 1 }, (_, i) => {
      const x = start.plus(length.times(new Fraction(BigInt(i), BigInt(steps))));
      return [(WIDTH * positions.along(x)).toFixed(2), polynomialAt(density, x)];
    });
  });
  const high = greatest([ZERO, ...points.map(([, y]) => y)]);
  const span = high.plus(greatest([ZERO, ...points.map(([, y]) => ZERO.minus(y))]));
  const height = (y) => (span.p ? 66 * y.partOf(span) : 0);
  const zero = span.p ? 28 + height(high) : 60;
  const area = (side) => points.map(([x, y]) => `L${x} ${(zero - side(0, height(y))).toFixed(2)}`).join("");
  return [
    set(make("path.good"), { d: `M0 ${zero}${area(Math.max)}L${WIDTH} ${zero}z` }),
    set(make("path.burnt"), { d: `M0 ${zero}${area(Math.min)}L${WIDTH} ${zero}z` }),
    set(make("path.zero"), { d: `M0 ${zero}H${WIDTH}` }),
  ];
}

/** One person's row, and the function that brings it up to date. */
function personRow({ names, owners, valuations }, own, positions) {
  const [caption, worths] = [make("p"), make("div.worths")];
  const [shade, cuts, envied, frame] = ["shade", "cuts", "envied", "frame"].map((name) =>
    make(`path.${name}`),
  );
  const drawing = make(
    "svg",
    shade,
    densityPaths(positions.stretched(valuations[own]), positions),
    cuts,
    envied,
    frame,
  );
  set(drawing, { viewBox: `0 0 ${WIDTH} 100`, preserveAspectRatio: "none" });
  const chart = set(make("div.chart", drawing, worths), { "aria-hidden": true });

  function update({ intervals, values, rival, gain, envious }, borders, xs) {
    const wanted = values.map((value) => value.compare(values[own]) > 0);
    const wide = owners.map((_, k) => k).filter((k) => borders[k].compare(borders[k + 1]) < 0);
    const boxes = (keep) =>
      wide.map((k) =>
        keep(owners[k]) ? `M${WIDTH * xs[k]} 0H${WIDTH * xs[k + 1]}V100H${WIDTH * xs[k]}z` : "",
      );
    for (const path of [shade, frame]) set(path, { d: boxes((owner) => owner === own).join("") });
    set(envied, { d: boxes((owner) => wanted[owner]).join("") });
    set(cuts, { d: xs.map((x) => `M${WIDTH * x} 0V100`).join("") });
    const worth = (k) => {
      const text = decimal(valuations[own].value(borders[k], borders[k + 1]), "≈", 3);
      const label = wanted[owners[k]]
        ? make("span.alert", `▲ ${text}`)
        : make(owners[k] === own ? "b" : "span", text);
      return placed(make("div", label), xs[k], xs[k + 1]);
    };
    fill(worths, wide.filter((k) => xs[k + 1] - xs[k] > 0.02).map(worth));
    fill(
      caption,
      make("b", quoted(names[own])),
      [": ", positions.piece(intervals), `, worth ${decimal(values[own])}. `],
      envious && make("span.alert", "▲\u00a0Envies ", quoted(names[rival]), ` by ${decimal(gain)}.`),
    );
  }

  return { node: tinted(make("div.row", caption, chart), own), update };
}

/** The slices' headings, or else ticks. Where their labels would touch, every second or third is shown. */
function axis(positions) {
  const labels = [];
  const marks = positions.terms.axis.map(([from, to, words]) => {
    const [start, end] = [from, to].map(Fraction.parse);
    labels.push(make("span", quoted(words ?? positions.name(start, 0))));
    return placed(make("div", labels.at(-1)), positions.along(start), positions.along(end));
  });
  const node = set(make("div.axis", marks), { "aria-hidden": true });
  new ResizeObserver(() => {
    for (const label of labels) label.style.translate = "";
    const [room, boxes] = [
      node.getBoundingClientRect(),
      labels.map((label) => label.getBoundingClientRect()),
    ];
    const inward = boxes.map(
      ({ left, right }) => Math.max(0, room.left - 16 - left) + Math.min(0, room.right + 16 - right),
    );
    const clear = (i, j) => j >= boxes.length || boxes[i].right + inward[i] + 6 <= boxes[j].left + inward[j];
    let every = 1;
    while (!boxes.every((_, i) => i % every || clear(i, i + every))) every += 1;
    labels.forEach(({ style }, i) =>
      Object.assign(style, { translate: `${inward[i]}px`, visibility: i % every ? "hidden" : "" }),
    );
  }).observe(node);
  return node;
}

function trialWords(names, people, moved) {
  const envious = people.filter((person) => person.envious).sort((a, b) => b.gain.compare(a.gain));
  const [lead, envy] = moved
    ? [make("b", "With your cuts, "), " would envy "]
    : ["As divided above, ", " envies "];
  if (!envious.length) return [lead, `nobody${envy}anybody.`];
  const parts = envious
    .slice(0, MOST_NAMED)
    .map(({ own, rival }) => [quoted(names[own]), envy, quoted(names[rival])]);
  const more = envious.length > MOST_NAMED && ` In all, ${envious.length} people: see ▲ below.`;
  return [lead, make("span.alert", listed(parts), "."), more];
}

/** Draw the picture into the page, and let the reader move its cuts. */
function showPicture(division, positions) {
  const { names, owners } = division;
  const rows = names.map((_, own) => personRow(division, own, positions));
  const pieces = owners.map((owner) => tinted(make("div.piece", quoted(names[owner])), owner));
  const handles = owners.slice(1).map((owner, k) => {
    const label = `Cut ${k + 1}, between ${legible(names[owners[k]])} and ${legible(names[owner])}`;
    const slider = {
      role: "slider",
      tabindex: 0,
      "aria-valuemin": 0,
      "aria-valuemax": 100,
      "aria-label": label,
    };
    return set(make("div.handle"), slider);
  });
  const strip = fill(byId("strip"), set(make("div", pieces), { "aria-hidden": true }), handles);
  strip.after(axis(positions));
  fill(
    byId("rows"),
    rows.map((row) => row.node),
  );

  // A cut only rests where its position is exact, and has words.
  const stops = positions.terms.stops.map(Fraction.parse);
  const stopsAlong = stops.map((x) => positions.along(x));
  const nearest = (xs, x) =>
    xs.reduce((best, at, i) => (Math.abs(at - x) < Math.abs(xs[best] - x) ? i : best), 0);
  const stopNear = (x) => stops[nearest(stopsAlong, x)];
  let borders;

  function show(wanted) {
    if (borders?.every((x, k) => x === wanted[k])) return;
    borders = wanted;
    const [people, xs] = [assess(division, borders), borders.map((x) => positions.along(x))];
    const moved = borders.some((x, k) => x.compare(division.borders[k]));
    pieces.forEach((piece, k) => placed(piece, xs[k], xs[k + 1]));
    handles.forEach((handle, k) => {
      const [now, text] = [(100 * xs[k + 1]).toFixed(1), legible(positions.name(borders[k + 1], 1))];
      set(placed(handle, xs[k + 1]), { "aria-valuenow": now, "aria-valuetext": text });
    });
    rows.forEach((row, own) => row.update(people[own], borders, xs));
    fill(byId("trial"), trialWords(names, people, moved));
    set(byId("reset"), { "aria-disabled": !moved });
  }

  /** Move border k of `from` to x. It pushes the cuts that are in its way. */
  function move(from, k, x) {
    const inner = (i) => i > 0 && i < from.length - 1;
    show(from.map((old, i) => (i === k || (inner(i) && old.compare(x) === Math.sign(k - i)) ? x : old)));
  }

  handles.forEach((handle, i) =>
    handle.addEventListener("keydown", (event) => {
      const x = borders[i + 1];
      const left = stops.findLast((stop) => stop.compare(x) < 0) ?? x;
      const right = stops.find((stop) => stop.compare(x) > 0) ?? x;
      const target = {
        ArrowLeft: left,
        ArrowDown: left,
        ArrowRight: right,
        ArrowUp: right,
        PageDown: stopNear(positions.along(x) - 0.1),
        PageUp: stopNear(positions.along(x) + 0.1),
        Home: stops[0],
        End: stops.at(-1),
      }[event.key];
      if (!target || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      move(borders, i + 1, target);
    }),
  );

  let drag = null;
  const pointed = (event) => (event.clientX - strip.getBoundingClientRect().left) / strip.clientWidth;
  strip.addEventListener("pointerdown", (event) => {
    if (event.button || !handles.includes(event.target)) return;
    const cuts = borders.slice(1, -1);
    const cut =
      cuts[
        nearest(
          cuts.map((x) => positions.along(x)),
          pointed(event),
        )
      ];
    drag = { from: borders, cut, offset: positions.along(cut) - pointed(event) };
    strip.setPointerCapture(event.pointerId);
  });
  strip.addEventListener("pointermove", (event) => {
    if (!drag) return;
    // Of cuts that lie on one spot, the one moves that has room in that direction.
    const x = stopNear(pointed(event) + drag.offset);
    const cuts = drag.from.slice(1, -1).map((cut) => cut.compare(drag.cut));
    const i = x.compare(drag.cut) < 0 ? cuts.indexOf(0) : cuts.lastIndexOf(0);
    handles[i].focus({ preventScroll: true });
    move(drag.from, i + 1, x);
  });
  strip.addEventListener("lostpointercapture", (event) => {
    if (event.target === strip) drag = null;
  });
  byId("reset").addEventListener("click", () => show(division.borders));
  show(division.borders);
}
