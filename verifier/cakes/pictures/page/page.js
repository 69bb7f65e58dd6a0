// What the page says. It is all recomputed from the certificate, but for what is quoted from burntcake.

const MOST_IN_PRINT = 8; // people, for the table of values to fit the paper

function verdict(kind, headline, ...explanation) {
  return make(`div.verdict.${kind}`, make("p", make("strong", headline)), make("p", explanation));
}

function envyVerdict({ names, valuations }, people) {
  const envious = people.filter((person) => person.envious);
  const checked = " Your browser has just worked this out from their numbers, with no rounding.";
  if (!envious.length) {
    const why = "By their own numbers, everybody values their own piece at least as much as anybody else's.";
    return verdict("fair", "Nobody would gain by swapping.", why, checked);
  }
  const who =
    envious.length > MOST_NAMED
      ? `${envious.length} people`
      : listed(envious.map(({ own }) => quoted(names[own])));
  const most = `The most that anybody would gain is ${decimal(greatest(envious.map((person) => person.gain)))}.`;
  if (envious.every(({ own, gain }) => valuations[own].dwarfs(gain))) {
    const why = " Nobody's gain is over a millionth of all that they care about.";
    return verdict("near", "Nobody would gain more than a trace by swapping.", most, why, checked);
  }
  return verdict("unfair", [who, " would gain by swapping."], most, checked);
}

function personCard(names, { own, intervals, values, rival, gain, envious }, positions) {
  const name = () => quoted(names[own]);
  const why = ["To ", name(), `, that is worth ${decimal(values[own])}. `];
  if (rival !== null) {
    const [other, worth] = [quoted(names[rival]), decimal(values[rival])];
    why.push(names.length > 2 ? ["The best of the other pieces, ", other, "'s,"] : [other, "'s piece"]);
    if (envious)
      why.push(` is worth ${worth}, so `, make("span.alert", `a swap would gain ${decimal(gain)}.`));
    else if (gain.p) why.push(` is worth ${worth}, so a swap would lose ${decimal(ZERO.minus(gain))}.`);
    else why.push(" is worth exactly as much, so a swap would gain nothing.");
  }
  const bare = !Object.keys(positions.terms.words).length; // "gets 1 to 3" reads as an amount
  const gets = make(
    "h3",
    name(),
    " gets ",
    intervals.length === 1 && bare && "the part from ",
    positions.piece(intervals),
  );
  const parts =
    intervals.length > 1 &&
    make(
      "ul",
      intervals.map((ends) => make("li", positions.interval(ends))),
    );
  return tinted(make("li", gets, parts, make("p", why)), own);
}

/** A part of the page that is built when it is first opened. */
function folded(title, build, open = false) {
  const node = make("details", make("summary", title));
  const unfold = () => node.children.length === 1 && node.append(build());
  node.addEventListener("toggle", unfold);
  if (open) unfold();
  node.open = open;
  return node;
}

function valueTable(names, people) {
  const heading = (scope, ...text) => set(make("th", text), { scope });
  const cell = (value, other, { own, values }) => {
    const wanted = value.compare(values[own]) > 0;
    return make(wanted ? "td.alert" : other === own ? "td.own" : "td", wanted && "▲ ", decimal(value, "≈"));
  };
  const head = make(
    "tr",
    heading("col", "Worth to"),
    names.map((name) => heading("col", quoted(name), "'s")),
  );
  const rows = people.map((person) =>
    make(
      "tr",
      heading("row", quoted(names[person.own])),
      person.values.map((value, k) => cell(value, k, person)),
    ),
  );
  const frame = make(names.length > MOST_IN_PRINT ? "div.wide.screen" : "div.wide");
  set(frame, { tabindex: 0, role: "region", "aria-label": "Values of the pieces" });
  return fill(frame, make("table", make("thead", head), make("tbody", rows)));
}

function givenNumbers({ names, valuations }, { slices, unlisted }) {
  const entries = valuations.map((valuation, own) => {
    const shown = slices.map(([start, end, heading], k) => {
      const worth = valuation.value(Fraction.parse(start), Fraction.parse(end));
      return [k > 0 && "; ", quoted(heading), ": ", make("b", decimal(worth))];
    });
    return [make("dt", quoted(names[own])), make("dd", shown, unlisted > 0 && `; and ${unlisted} more`)];
  });
  return make(
    "div",
    make("p", "What each stretch is worth in all. Check yours: everything here rests on them."),
    make("dl", entries),
  );
}

function exactCuts({ names, owners, borders }) {
  const line = (owner, k) => make("li", quoted(names[owner]), `: ${borders[k]} to ${borders[k + 1]}`);
  return make("ol", owners.map(line));
}

function saveCertificate(text) {
  const address = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  set(make("a"), { href: address, download: "division.json" }).click();
}

function showPage(main) {
  const [text, notes] = [byId("certificate").textContent, byId("notes").textContent];
  const division = readDivision(text);
  const { names, borders, claimedEnvy } = division;
  const people = assess(division, borders);
  const envy = greatest([ZERO, ...people.map((person) => person.gain)]);
  const intact = `${checksum(text + notes)}` === main.dataset.checksum && !envy.compare(claimedEnvy);

  // What burntcake said was about the certificate as it was written, so none of it outlives a change.
  const told = intact ? JSON.parse(notes) : { words: {}, spans: {}, edges: [] };
  const positions = new Positions(borders, told);
  fill(main, byId("layout").content.cloneNode(true));
  fill(
    byId("people"),
    people.map((person) => personCard(names, person, positions)),
  );
  fill(
    byId("numbers"),
    folded(
      "What each piece is worth to each person",
      () => valueTable(names, people),
      names.length <= MOST_IN_PRINT,
    ),
    intact && folded("The numbers that each person gave", () => givenNumbers(division, told)),
    folded("The exact positions, as in the certificate", () => exactCuts(division)),
  );
  byId("save").addEventListener("click", () => saveCertificate(text));
  if (intact) {
    const doubts = told.doubts.map((doubt) =>
      make("p.doubt", "burntcake warned, when it read the table: ", quoted(doubt)),
    );
    const lead = told.lead && make("p", legible(told.lead));
    fill(byId("verdict"), envyVerdict(division, people), lead, doubts);
    fill(
      byId("said"),
      told.said.map((sentence) => make("li", legible(sentence))),
    );
    byId("said").after(folded("What burntcake's checker confirmed", () => make("p", legible(told.claim))));
    showPicture(division, positions);
  } else {
    const found = `Its certificate gives the greatest envy as ${decimal(claimedEnvy)}, but it is ${decimal(envy)}. `;
    const advice =
      "Ask for a new copy. What follows is worked out from the numbers that are in the page now.";
    const changed = "This page was changed after it was made. Do not rely on it.";
    fill(byId("verdict"), verdict("broken", changed, envy.compare(claimedEnvy) && found, advice));
    for (const id of ["picture", "quoted"]) byId(id).remove();
  }
}

{
  const main = document.querySelector("main");
  try {
    showPage(main);
  } catch (error) {
    const why = `It is damaged, or this browser is too old for it (${error.message}). Ask for a new copy.`;
    fill(
      main,
      make("h1", "Who gets what"),
      verdict("broken", "This page could not be checked. Do not rely on it.", why),
    );
  }
}
