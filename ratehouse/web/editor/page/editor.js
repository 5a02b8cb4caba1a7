// The page's state lives on the server, so a closed tab loses nothing. Users' text is only ever set as text.
import { add, draw, drawBars, lineNames } from "./charts.js?token=TOKEN";

const ACTIONS = {
  set: { label: "Set", key: "s", value: "The relativity" },
  scale: { label: "Scale", key: "e", value: "Multiply by" },
  cap: { label: "Cap", key: "c", value: "At most" },
  floor: { label: "Floor", key: "f", value: "At least" },
  smooth: { label: "Smooth", key: "o", value: "The width, in the factor's units", isOptional: true },
  merge: { label: "Merge", key: "m" },
  round: { label: "Round", key: "r", value: "To a multiple of", usual: 0.01 },
  drop: { label: "Drop", key: "d" },
  limit_change: { label: "Limit the change", key: "l", value: "The share, such as 0.1 for 10%", usual: 0.1 },
};
const BASES = { "": "none", technical: "technical", indicated: "indicated", change: "change", hold: "hold" };
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

const $ = (id) => document.getElementById(id);
const percent = (share, places = 1) => (share === null ? "–" : `${(100 * share).toFixed(places).replace(/^-(0\.?0*)$/, "$1")}%`);
const signed = (share) => (share >= 0.0005 ? "+" : "") + percent(share).replace("-", "−");
const whole = (number) => (number === null ? "–" : Math.round(number).toLocaleString("en"));
const inPercent = (share) => (share === null || share === undefined ? "" : +(100 * share).toPrecision(10));
const asShare = (text) => (text === "" ? null : +(text / 100).toPrecision(10));

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

let state, picture, drag, action;
// The chosen entries lie between two corners, or on a map they are a set. `pending` multiplies them until it is confirmed.
let [anchor, head, places, pending] = [null, null, new Set(), 1];
let queue = Promise.resolve();

// Requests go one at a time, each from the answer to the last. The result is the problems, if there are any.
function ask(route, body, view = {}) {
  document.body.setAttribute("aria-busy", "true");
  const asked = queue.then(async () => {
    const wanted = { coverage: state?.coverage, term: state?.term, ...(state ? {} : Object.fromEntries(new URLSearchParams(location.hash.slice(1)))), ...view };
    const query = new URLSearchParams({ ...wanted, token: new URLSearchParams(location.search).get("token") });
    const options = body && { method: "POST", body: JSON.stringify({ revision: state.revision, ...body() }) };
    try {
      const answer = await fetch(`${route}?${query}`, options);
      const found = await answer.json();
      show(answer.ok ? found : await (await fetch(`state?${query}`)).json());
      return answer.ok ? [] : found.problems;
    } catch {
      return ["The editor does not answer. Start it again, and it will have all your work."];
    }
  });
  queue = asked.then(() => queue === own && document.body.removeAttribute("aria-busy"));
  const own = queue;
  return asked;
}

async function act(route, body = () => ({}), view) {
  const problems = await ask(route, body, view);
  tell(problems, "problem");
  return problems;
}

const change = (changed) => () => ({ decisions: { ...state.decisions, ...changed(state.decisions) } });

function tell(messages, className) {
  $("messages").append(...messages.filter((each) => !state?.problems.includes(each)).map((each) => element("p", { className }, each)));
}

function chosen() {
  if (state.chart?.kind === "map") return places;
  if (!head) return new Set();
  const lines = lineNames(state.chart).length;
  const run = (side) => Array.from({ length: Math.abs(head[side] - anchor[side]) + 1 }, (_, n) => Math.min(head[side], anchor[side]) + n);
  return new Set(run(0).flatMap((row) => run(1).map((line) => row * lines + line)));
}

// Along each side, the first and the last of the chosen rows.
function extents() {
  let size = state.chart.selected.length;
  const entries = [...chosen()];
  return state.chart.sides.map((side) => {
    size /= side.names.length;
    const rows = entries.map((entry) => Math.floor(entry / size) % side.names.length).sort((one, other) => one - other);
    return rows.length ? [rows[0], rows.at(-1)] : [0, side.names.length - 1];
  });
}

// As `tariff_edits` names them.
function levels() {
  const { sides, kind } = state.chart;
  if (kind === "experience") return ["", ""];
  if (kind === "map") return [places.size === sides[0].names.length ? "" : [...places].map((row) => sides[0].names[row]).join("|"), ""];
  const ends = extents().map(([first, last], n) => {
    const side = sides[n];
    if (first === 0 && last === side.names.length - 1) return ["", ""];
    return [side.first[first], side.last[first < side.steps ? Math.min(last, side.steps - 1) : last]];
  });
  return [0, 1].map((end) => (ends.some((each) => each[end]) ? ends.map((each) => each[end]).join(":") : ""));
}

function average(name) {
  const { exposure, [name]: values } = state.chart;
  const entries = [...(chosen().size ? chosen() : exposure.keys())].filter((entry) => (values?.[entry] ?? null) !== null);
  const sum = (value) => entries.reduce((total, entry) => total + (exposure[entry] + 1e-9) * value(entry), 0);
  return entries.length ? sum((entry) => values[entry]) / sum(() => 1) : null;
}

function isAllowed(name) {
  const { kind, sides } = state.chart ?? {};
  if (kind === "experience") return ["cap", "floor", "drop"].includes(name);
  if (name === "smooth") return !state.is_held && kind === "curve" && sides[0].steps > 2;
  return Boolean(kind) && !state.is_held && (name !== "limit_change" || state.has_tariff);
}

function showChart() {
  const [chart, entries] = [state.chart, chosen()];
  const selected = chart?.selected.map((value, entry) => value * (entries.has(entry) ? pending : 1));
  const layer = $("layers").hidden || pending !== 1 ? "selected" : $("layer").value;
  picture = draw($("chart"), chart, entries, layer === "selected" ? selected : chart[layer]);
  if (!chart) return ($("chosen").textContent = "This coverage has one rate, so only its target can be set.");
  const names = extents().map(([first, last], n) => [...new Set([first, last].map((row) => chart.sides[n].names[row]))].join(" … "));
  const what = !entries.size ? "Every level" : chart.kind === "map" && entries.size > 1 ? `${entries.size} places` : names.join(", ");
  const figures = { observed: "observed", technical: "fit", in_force: "in force", selected: "selected" };
  const listed = Object.entries(figures).flatMap(([key, label]) => (average(key) === null ? [] : `${label} ${average(key).toFixed(3)}`));
  const exposure = [...(entries.size ? entries : chart.exposure.keys())].reduce((sum, entry) => sum + chart.exposure[entry], 0);
  const moved = pending === 1 ? "" : ` Enter multiplies ${entries.size > 1 ? "them" : "it"} by ${pending.toFixed(3)}.`;
  const subsidy = entries.size && average("subsidy") !== null ? ` Against its technical price it pays ${signed(-average("subsidy"))}.` : "";
  const held = state.is_held ? " This coverage is held, so its terms take no edit." : "";
  $("chosen").replaceChildren(element("strong", {}, what), `: ${whole(exposure)} vehicle-years; ${listed.join(", ")}.${subsidy}${moved}${held}`);
}

function showLegend({ chart }) {
  const lines = { observed: "observed", technical: chart?.lower ? "fit, with its 95% interval" : "fit", in_force: "in force", selected: "selected" };
  const words = { heat: "It multiplies each factor's own table. Red is dearer, and the lines are the exposure.", map: "Red is dearer, and a larger dot has more exposure." };
  $("layers").hidden = !words[chart?.kind];
  for (const option of $("layer").options) option.disabled = !chart?.[option.value];
  if ($("layer").selectedOptions[0].disabled) $("layer").value = "selected";
  if (!chart || words[chart.kind]) return $("legend").replaceChildren(words[chart?.kind] ?? "");
  const keys = Object.entries(lines).filter(([key]) => chart[key]).map(([key, label]) => {
    const item = element("span");
    add(add(item, "svg"), "path", { d: key === "observed" ? "M9,3l6,6m0,-6l-6,6" : "M0,6H24", class: key });
    item.append(label);
    return item;
  });
  $("legend").replaceChildren(...keys);
}

function showEdits({ decisions, coverage }) {
  const items = decisions.tariff_edits.map((edit, number) => {
    const ends = [...new Set([edit.from_level, edit.to_level])];
    const range = !edit.from_level ? edit.to_level && `up to ${edit.to_level}` : edit.to_level ? ends.join(" to ") : isNaN(edit.from_level) ? edit.from_level : `from ${edit.from_level}`;
    const where = [edit.coverage === "all" ? "" : edit.coverage ?? "every coverage", edit.term ?? "every term", range?.length > 60 ? `${range.slice(0, 60)}…` : range];
    const remove = element("button", { id: `remove-${number}`, ariaLabel: `Remove edit ${number + 1}` }, "Remove");
    remove.onclick = () => act("change", change((now) => ({ tariff_edits: now.tariff_edits.toSpliced(number, 1) })));
    const className = (edit.coverage ?? coverage) === coverage ? "" : "other";
    const title = element("strong", {}, `${ACTIONS[edit.action].label} ${edit.value ?? ""}`);
    return element("li", { className }, title, ` · ${where.filter(Boolean).join(", ")} · `, element("em", {}, edit.reason), remove);
  });
  $("edits").replaceChildren(...items);
}

function showImpact({ impact, coverage, decisions }) {
  const own = impact.coverages.find((each) => each.name === coverage);
  const against = impact.has_premiums ? "today" : "the technical price";
  const figures = [
    ["Pay more", percent(impact.losers / impact.bills), `${whole(impact.losers)} bills, against ${against}`],
    ["Pay less", percent(impact.winners / impact.bills), `${whole(impact.winners)} bills, against ${against}`],
    ["Subsidy", whole(own.subsidy), "paid by some risks for others"],
    ["Accuracy lost", percent(own.accuracy_lost), "of what the fit gains over one price"],
  ];
  $("figures").replaceChildren(...figures.map(([label, value, line]) => element("div", {}, label, element("strong", {}, value), element("small", {}, line))));
  $("bars-title").textContent = `Bills by their change, in %. The total moves by ${signed(impact.change)}.`;
  drawBars($("bars"), impact.bars);
  $("levels").hidden = !impact.has_premiums;
  const rows = impact.coverages.map((each, number) => {
    const options = Object.entries(BASES).map(([value, label]) => element("option", { value, selected: value === (each.basis ?? "") }, label));
    const basis = element("select", { id: `basis-${number}`, ariaLabel: `Basis of ${each.name}` }, ...options);
    const value = each.basis === "change" ? inPercent(each.change) : each.change === null ? "" : (100 * each.change).toFixed(1);
    const size = element("input", { id: `change-${number}`, type: "number", step: "any", value, disabled: each.basis !== "change", ariaLabel: `Change of ${each.name}, in percent` });
    basis.onchange = size.onchange = () => {
      const row = { coverage: each.name, basis: basis.value, change: basis.value === "change" ? asShare(size.value) ?? 0 : null };
      // Without a row of its own, a coverage would take the row for all.
      const isLeft = (now) => !row.basis && now.rate_targets.every((other) => other.coverage);
      const others = (now) => now.rate_targets.filter((other) => other.coverage !== each.name);
      act("change", change((now) => ({ rate_targets: isLeft(now) ? others(now) : [...others(now), { ...row, basis: row.basis || "technical" }] })));
    };
    return element("tr", {}, ...[each.name, basis, size, signed(each.selected), signed(each.renewal)].map((cell) => element("td", {}, cell)));
  });
  $("targets").replaceChildren(...rows);
  for (const [name, value] of Object.entries(decisions.limits)) $(name).value = name === "limits_apply_to" ? value : inPercent(value);
}

function show(next) {
  const isSame = state && ["coverage", "term"].every((key) => next[key] === state[key]) && next.chart?.selected.length === state.chart?.selected.length;
  if (!isSame) [anchor, head, places] = [null, null, new Set()];
  [state, pending] = [next, 1];
  const focused = document.activeElement.id;
  history.replaceState(null, "", "#" + new URLSearchParams({ coverage: state.coverage, term: state.term }));
  document.title = `Ratehouse: ${state.name}`;
  $("name").textContent = state.name;
  $("flags").textContent = state.flags;
  $("title").textContent = [state.coverage === "all" ? "The price" : state.coverage, state.term].filter(Boolean).join(" by ");
  $("status").textContent = state.is_saved ? "" : "Not saved yet, and kept as a draft";
  [$("undo").disabled, $("redo").disabled, $("read").hidden] = [!state.can_undo, !state.can_redo, !state.changed_files.length];
  const warnings = [...state.changed_files.map((name) => `${name} has changed since this work began.`), ...state.impact.warnings];
  $("messages").replaceChildren(...state.problems.map((each) => element("p", { className: "problem" }, each)), ...warnings.map((each) => element("p", {}, each)));
  $("coverage").replaceChildren(...state.impact.coverages.map(({ name }) => element("option", { value: name, selected: name === state.coverage }, name)));
  $("terms").replaceChildren(
    ...state.terms.map(({ name, is_edited }, number) => {
      const properties = { id: `term-${number}`, className: is_edited ? "edited" : "", ariaCurrent: name === state.term ? "true" : null };
      return element("button", { ...properties, onclick: () => act("state", null, { term: name }) }, name.replaceAll(":", " × "));
    }),
  );
  for (const name in ACTIONS) $(`action-${name}`).disabled = !isAllowed(name);
  for (const part of [showLegend, showChart, showEdits, showImpact]) part(state);
  if (focused && document.activeElement.id !== focused) ($(focused) ?? $("chart")).focus();
}

function begin(name, value) {
  if (!isAllowed(name)) return;
  const { label, value: valueName, usual, isOptional } = ACTIONS[(action = name)];
  const isExperience = state.chart.kind === "experience";
  const suggested = isExperience ? { cap: 2, floor: 0.8 }[name] : name === "scale" ? 1 : +average("selected").toFixed(3);
  $("dialog-title").textContent = `${label}: ${state.term}`;
  [$("from_level").value, $("to_level").value] = levels();
  [$("range").hidden, $("value-label").hidden] = [isExperience, !valueName];
  $("value-name").textContent = valueName ?? "";
  Object.assign($("value"), { value: !valueName || isOptional ? "" : value ?? usual ?? suggested, required: Boolean(valueName) && !isOptional });
  $("reason").value = $("refusal").textContent = "";
  $("dialog").showModal();
  (valueName && !isOptional && value === undefined ? $("value") : $("reason")).focus();
  if (document.activeElement === $("value")) $("value").select();
}

function confirmPending() {
  const entries = [...chosen()];
  if (pending === 1 || !entries.length) return;
  entries.length > 1 ? begin("scale", +pending.toFixed(3)) : begin("set", +(state.chart.selected[entries[0]] * pending).toFixed(3));
}

$("form").onsubmit = async (event) => {
  event.preventDefault();
  const edit = { action, coverage: state.coverage, term: state.term };
  for (const name of ["from_level", "to_level", "value", "reason"]) edit[name] = $(name).value;
  const problems = await ask("change", change((now) => ({ tariff_edits: [...now.tariff_edits, edit] })));
  $("refusal").textContent = problems.map((each) => each.replace(/^tariff_edits, row \d+, \w+: (.)/, (_, first) => first.toUpperCase())).join(" ");
  if (!problems.length) $("dialog").close();
};
$("cancel").onclick = () => $("dialog").close();
$("dialog").onclose = () => {
  pending = 1;
  showChart();
  $("chart").focus();
};

// A range is of steps or of names, and never of both.
function extend(to) {
  const { steps, names } = state.chart.sides[0];
  head = [anchor[0] < steps ? Math.min(to[0], steps - 1) : Math.min(Math.max(to[0], steps), names.length - 1), to[1]];
}

const pointOf = (event) => [event.clientX - $("chart").getBoundingClientRect().left, event.clientY - $("chart").getBoundingClientRect().top];

$("chart").onpointerdown = (event) => {
  if (!picture || event.button) return;
  const [start, row] = [pointOf(event), event.target.dataset.row];
  const isPoint = row !== undefined && isAllowed("set");
  drag = { start, row: isPoint ? +row : null };
  if (event.shiftKey && head && !picture.inside) extend(picture.at(...start));
  else if (!(isPoint && chosen().has(+row))) anchor = head = isPoint ? [+row, 0] : picture.at(...start);
  if (picture.inside) places = new Set([...(event.shiftKey ? places : []), head[0]]);
  drag.kept = event.shiftKey ? [...places] : [];
  pending = 1;
  $("chart").setPointerCapture(event.pointerId);
  showChart();
};
$("chart").onpointermove = (event) => {
  const at = pointOf(event);
  if (!drag || (!drag.isMoved && Math.hypot(at[0] - drag.start[0], at[1] - drag.start[1]) < 3)) return;
  drag.isMoved = true;
  if (drag.row !== null) pending = picture.valueAt(at[1]) / state.chart.selected[drag.row];
  else if (picture.inside) places = new Set([...drag.kept, ...picture.inside(drag.start, at)]);
  else extend(picture.at(...at));
  showChart();
};
$("chart").onpointerup = () => {
  drag = null;
  confirmPending();
};

$("chart").onkeydown = (event) => {
  if (!picture || event.ctrlKey || event.metaKey || event.altKey) return;
  const [key, { sides, base }, lines] = [event.key.length === 1 ? event.key.toLowerCase() : event.key, state.chart, lineNames(state.chart).length];
  const isCurve = !picture.inside && lines === 1;
  const nudge = { "+": 1, "=": 1, "-": -1, ...(isCurve ? { ArrowUp: 1, ArrowDown: -1 } : {}) }[key];
  const named = Object.keys(ACTIONS).find((name) => ACTIONS[name].key === key);
  if (nudge) {
    if (chosen().size && isAllowed("set")) pending = Math.max(+(pending + 0.01 * nudge).toFixed(2), 0.01);
  } else if (ARROWS[key] || key === "Home" || key === "End") {
    const [across, up] = ARROWS[key] ?? [key === "Home" ? -Infinity : Infinity, 0];
    const within = (value, count) => Math.min(Math.max(value, 0), count - 1);
    const first = picture.inside ? [base, 0] : [across === Infinity ? sides[0].names.length - 1 : 0, 0];
    const to = !head ? first : picture.inside && ARROWS[key] ? [picture.next(head[0], ARROWS[key]), 0] : [within(head[0] + across, sides[0].names.length), within(head[1] + up, lines)];
    if (event.shiftKey && head && !picture.inside) extend(to);
    else anchor = head = to;
    if (picture.inside) places = new Set([...(event.shiftKey ? places : []), to[0]]);
    pending = 1;
  } else if (key === "a" || key === "Escape") {
    [anchor, head, places, pending] = [null, null, new Set(), 1];
    if (key === "a") [anchor, head, places] = [[0, 0], [sides[0].names.length - 1, lines - 1], new Set(sides[0].names.keys())];
  } else if (key === "Enter") confirmPending();
  else if (named) begin(named);
  else return;
  event.preventDefault();
  showChart();
};

for (const [name, { label, key }] of Object.entries(ACTIONS)) {
  const at = label.toLowerCase().indexOf(key);
  const parts = [label.slice(0, at), element("u", {}, label[at]), label.slice(at + 1)];
  $("actions").append(element("button", { id: `action-${name}`, onclick: () => begin(name) }, ...parts));
}
for (const route of ["undo", "redo", "read"]) $(route).onclick = () => act(route);
$("save").onclick = async () => (await act("save")).length || tell([`The edits and the targets are saved in ${state.folder}.`], "done");
$("layer").onchange = showChart;
$("coverage").onchange = () => act("state", null, { coverage: $("coverage").value });
for (const name of ["max_increase", "max_decrease", "limits_apply_to"]) {
  $(name).onchange = () => {
    const value = name === "limits_apply_to" ? $(name).value : asShare($(name).value);
    act("change", change((now) => ({ limits: { ...now.limits, [name]: value } })));
  };
}
addEventListener("keydown", (event) => {
  const button = { z: event.shiftKey ? "redo" : "undo", y: "redo", s: "save" }[event.key.toLowerCase()];
  if (!button || !(event.ctrlKey || event.metaKey) || $("dialog").open || (button !== "save" && event.target.matches("input"))) return;
  event.preventDefault();
  $(button).click();
});
addEventListener("resize", () => state && (showChart(), drawBars($("bars"), state.impact.bars)));
act("state", null);
