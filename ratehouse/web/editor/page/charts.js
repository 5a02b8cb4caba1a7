// The pictures. Each draws a term into an SVG element, and returns how to find its entries under the pointer.

const SVG = "http://www.w3.org/2000/svg";
const isKnown = (value) => value !== null && value !== undefined;
const shortened = (text, most) => (text.length > most ? text.slice(0, most - 1) + "…" : text);
const clamped = (value, lowest, highest) => Math.min(Math.max(value, lowest), highest);
const largest = (values, least = 0) => values.reduce((most, each) => Math.max(most, each ?? least), least);

export function add(parent, tag, attributes = {}, text) {
  const element = parent.appendChild(document.createElementNS(SVG, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (isKnown(text)) element.textContent = text;
  return element;
}

function ticks(lowest, highest) {
  const rough = (highest - lowest) / 6;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].find((each) => each * power >= rough) * power;
  const first = Math.ceil(lowest / step);
  return Array.from({ length: Math.floor(highest / step) - first + 1 }, (_, n) => +((first + n) * step).toPrecision(9));
}

// Blue is cheaper and red dearer, which colour-blind readers can tell apart.
function colours(values) {
  const reach = largest(values.map((each) => Math.abs(Math.log(each))), 0.2);
  const colour = (value) => {
    if (!isKnown(value)) return "white";
    const share = clamped(Math.log(Math.max(value, 1e-9)) / reach, -1, 1);
    const end = share < 0 ? [33, 102, 172] : [200, 60, 45];
    return `rgb(${end.map((each) => Math.round(240 + (each - 240) * Math.abs(share)))})`;
  };
  return { colour, reach };
}

function colourBar(svg, { colour, reach }, x, top) {
  for (let n = 0; n <= 20; n++) {
    const value = Math.exp(reach * (1 - n / 10));
    add(svg, "rect", { x, y: top + 8 * n, width: 10, height: 8.5, fill: colour(value) });
    if (n % 5 === 0) add(svg, "text", { x: x + 14, y: top + 8 * n + 8 }, value.toFixed(2));
  }
}

// Steps are labelled by where they start, and names are turned when they would touch.
function labelsAcross(svg, side, x, width, y) {
  const every = Math.ceil(38 / width);
  const isTurned = side.names.slice(side.steps).some((name) => name.length * 6 > width);
  side.names.forEach((name, row) => {
    if (row < side.steps) {
      const isShown = row % every === 0 && (row === 0 || side.steps === side.names.length || side.steps - row >= every / 2);
      const text = width > 70 ? name : side.first[row] || `≤${side.last[row]}`;
      if (isShown) add(svg, "text", { x: x(row), y, "text-anchor": "middle" }, shortened(text, 14));
    } else if (row % Math.ceil(12 / width) === 0 || side.steps) {
      const turned = { "text-anchor": "end", transform: `rotate(-35 ${x(row)} ${y - 3})` };
      add(svg, "text", { x: x(row), y, ...(isTurned ? turned : { "text-anchor": "middle" }) }, shortened(name, 14));
    }
  });
}

function curve(svg, chart, chosen, shown, box) {
  const [side] = chart.sides;
  const [left, right, top, bottom] = [80, box.width - 8, 8, box.height - 170];
  const width = (right - left) / side.names.length;
  const x = (row) => left + (row + 0.5) * width;
  // The observed values of thin levels must not flatten the tariff.
  const thick = chart.exposure.reduce((sum, each) => sum + each, 0) / side.names.length / 3;
  const rates = [chart.technical, chart.selected, chart.in_force ?? []].flat().filter(isKnown);
  const others = [chart.lower ?? [], chart.upper ?? [], (chart.observed ?? []).filter((_, row) => chart.exposure[row] > thick)];
  const [least, most] = [-largest(rates.map((each) => -each), -1), largest(rates, 1)];
  const near = others.flat().filter(isKnown).map((each) => clamped(each, least * 0.6, most * 1.35));
  const [low, high] = [-largest(near.map((each) => -each), -least), largest(near, most)];
  const margin = Math.max(0.08 * (high - low), 0.05);
  const [lowest, highest] = [Math.max(low - margin, 0), high + margin];
  const y = (value) => bottom - ((clamped(value, lowest, highest) - lowest) / (highest - lowest)) * (bottom - top);

  for (const tick of ticks(lowest, highest)) {
    add(svg, "line", { x1: left, x2: right, y1: y(tick), y2: y(tick), class: tick === 1 ? "one" : "grid" });
    add(svg, "text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, tick);
  }
  const inset = (row) => (row < side.steps ? 0 : 0.2 * width);
  const [start, end] = [(row) => x(row) - width / 2 + inset(row), (row) => x(row) + width / 2 - inset(row)];
  const steps = (values) =>
    values
      .map((value, row) => {
        const isJoined = row > 0 && row < side.steps && isKnown(values[row - 1]);
        return isKnown(value) ? `${isJoined ? "L" : "M"}${start(row)},${y(value)}H${end(row)}` : "";
      })
      .join("");
  const band = (chart.lower ?? []).map((value, row) => (isKnown(value) ? `M${start(row)},${y(value)}H${end(row)}V${y(chart.upper[row])}H${start(row)}Z` : ""));
  add(svg, "path", { d: band.join(""), class: "interval" });
  const crosses = (chart.observed ?? []).map((value, row) => (isKnown(value) && value >= lowest && value <= highest ? `M${x(row) - 3},${y(value) - 3}l6,6m0,-6l-6,6` : ""));
  add(svg, "path", { d: crosses.join(""), class: "observed" });
  for (const name of ["technical", "in_force"]) add(svg, "path", { d: steps(chart[name] ?? []), class: name });
  add(svg, "path", { d: steps(shown), class: "selected" });
  shown.forEach((value, row) => add(svg, "circle", { cx: x(row), cy: y(value), r: clamped(width / 2.4, 2, 5.5), class: "point", "data-row": row }));

  const [middle, floor] = [bottom + 38, bottom + 118];
  const [mostExposure, mostSubsidy] = [largest(chart.exposure, 1e-9), largest(chart.subsidy.map(Math.abs), 0.05)];
  side.names.forEach((_, row) => {
    const across = { x: x(row) - 0.42 * width, width: 0.84 * width };
    const [exposure, paid] = [(48 * chart.exposure[row]) / mostExposure, (-24 * chart.subsidy[row]) / mostSubsidy];
    add(svg, "rect", { ...across, y: floor - exposure, height: exposure, class: "exposure" });
    add(svg, "rect", { ...across, y: middle - Math.max(paid, 0), height: Math.abs(paid), class: paid > 0 ? "dearer" : "cheaper" });
  });
  add(svg, "line", { x1: left, x2: right, y1: middle, y2: middle, class: "one" });
  const share = `${Math.round(100 * mostSubsidy)}%`;
  for (const [text, at] of [[`pays +${share}`, middle - 16], ["subsidy", middle + 4], [`pays −${share}`, middle + 24], ["exposure", floor - 16]]) {
    add(svg, "text", { x: left - 6, y: at, "text-anchor": "end" }, text);
  }
  labelsAcross(svg, side, x, width, floor + 14);
  const rows = [...chosen];
  if (rows.length) add(svg, "rect", { x: x(rows[0]) - width / 2, width: width * rows.length, y: top, height: floor - top, class: "chosen" });
  return {
    at: (px) => [clamped(Math.floor((px - left) / width), 0, side.names.length - 1), 0],
    valueAt: (py) => Math.max(lowest + ((bottom - py) / (bottom - top)) * (highest - lowest), 0.01),
  };
}

// The lines of a triple are the combinations of its last two factors.
export const lineNames = ({ sides }) => (sides[2] ? sides[1].names.flatMap((one) => sides[2].names.map((other) => `${one}, ${other}`)) : sides[1]?.names ?? [""]);

function heat(svg, chart, chosen, shown, box) {
  const [side, lines] = [chart.sides[0], lineNames(chart)];
  const [left, right, top, bottom] = [130, box.width - 58, 8, box.height - 76];
  const [width, height] = [(right - left) / side.names.length, (bottom - top) / lines.length];
  const scale = colours([...chart.selected, ...chart.technical]);
  const mostExposure = largest(chart.exposure, 1e-9);
  shown.forEach((value, entry) => {
    const [x, y] = [left + Math.floor(entry / lines.length) * width, bottom - ((entry % lines.length) + 1) * height];
    const picked = chosen.has(entry) ? { class: "picked" } : {};
    add(svg, "rect", { x, y, width: Math.max(width - 1, 0.5), height: Math.max(height - 1, 0.5), fill: scale.colour(value), ...picked });
    const full = (0.9 * width * chart.exposure[entry]) / mostExposure;
    add(svg, "rect", { x, y: y + height - 4, width: full, height: 3, class: "volume" });
    if (width > 32 && height > 14) add(svg, "text", { x: x + width / 2, y: y + height / 2 + 4, "text-anchor": "middle", class: "cell" }, value?.toFixed(2));
  });
  lines.forEach((name, line) => {
    if (line % Math.ceil(13 / height) === 0) add(svg, "text", { x: left - 6, y: bottom - (line + 0.5) * height + 4, "text-anchor": "end" }, shortened(name, 20));
  });
  labelsAcross(svg, side, (row) => left + (row + 0.5) * width, width, bottom + 14);
  const down = chart.sides.slice(1).map((each) => each.factor).join(" and ");
  add(svg, "text", { x: (left + right) / 2, y: box.height - 4, "text-anchor": "middle" }, `${side.factor} across, and ${down} up`);
  colourBar(svg, scale, right + 12, top);
  return {
    at: (px, py) => [clamped(Math.floor((px - left) / width), 0, side.names.length - 1), clamped(Math.floor((bottom - py) / height), 0, lines.length - 1)],
  };
}

function map(svg, chart, chosen, shown, box) {
  const places = chart.latitude.flatMap((each, row) => (isKnown(each) ? [row] : []));
  const range = (values) => [-largest(places.map((row) => -values[row]), -360), largest(places.map((row) => values[row]), -360)];
  const [[west, east], [south, north]] = [range(chart.longitude), range(chart.latitude)];
  // A degree of longitude is shorter away from the equator.
  const narrowing = Math.max(Math.cos((((south + north) / 2) * Math.PI) / 180), 0.1);
  const size = Math.min((box.width - 100) / Math.max((east - west) * narrowing, 1e-6), (box.height - 30) / Math.max(north - south, 1e-6));
  const x = (row) => (box.width - 60) / 2 + (chart.longitude[row] - (west + east) / 2) * narrowing * size;
  const y = (row) => box.height / 2 - (chart.latitude[row] - (south + north) / 2) * size;
  const [scale, most] = [colours(places.flatMap((row) => [chart.selected[row], chart.technical[row]])), largest(chart.exposure, 1e-9)];
  const radius = clamped(130 / Math.sqrt(places.length), 1.5, 10);
  for (const row of places.toSorted((one, other) => chosen.has(one) - chosen.has(other) || chart.exposure[other] - chart.exposure[one])) {
    const r = radius * (0.8 + 1.2 * Math.sqrt(chart.exposure[row] / most));
    add(svg, "circle", { cx: x(row), cy: y(row), r, fill: scale.colour(shown[row]), class: chosen.has(row) ? "picked" : "grid" });
  }
  colourBar(svg, scale, box.width - 48, 8);
  const nearest = (rows, distance) => rows.reduce((best, row) => (distance(row) < distance(best) ? row : best), rows[0]);
  const between = (value, one, other) => value >= Math.min(one, other) && value <= Math.max(one, other);
  return {
    at: (px, py) => [nearest(places, (row) => Math.hypot(x(row) - px, y(row) - py)), 0],
    inside: (one, other) => places.filter((row) => between(x(row), one[0], other[0]) && between(y(row), one[1], other[1])),
    next: (from, [dx, dy]) => {
      const ahead = (row) => (x(row) - x(from)) * dx - (y(row) - y(from)) * dy;
      const aside = (row) => Math.abs((x(row) - x(from)) * dy + (y(row) - y(from)) * dx);
      return nearest(places.filter((row) => ahead(row) > 0), (row) => ahead(row) + 2 * aside(row)) ?? from;
    },
  };
}

export function draw(svg, chart, chosen, shown) {
  svg.replaceChildren();
  return chart && { curve, experience: curve, heat, map }[chart.kind](svg, chart, chosen, shown, svg.getBoundingClientRect());
}

export function drawBars(svg, counts) {
  svg.replaceChildren();
  const names = ["≤ −20", "≤ −10", "≤ −5", "< 0", "0", "≤ 5", "≤ 10", "≤ 20", "> 20"];
  const [width, most] = [svg.getBoundingClientRect().width / counts.length, largest(counts, 1)];
  counts.forEach((count, bar) => {
    const [x, height] = [(bar + 0.5) * width, (78 * count) / most];
    add(svg, "rect", { x: x - 0.42 * width, width: 0.84 * width, y: 94 - height, height, class: bar < 4 ? "cheaper" : bar > 4 ? "dearer" : "exposure" });
    add(svg, "text", { x, y: 108, "text-anchor": "middle" }, names[bar]);
    if (count) add(svg, "text", { x, y: 90 - height, "text-anchor": "middle" }, count.toLocaleString("en"));
  });
}
