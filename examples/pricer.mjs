// Prices from a Ratehouse tariff file, by the rule in docs/methods/tariff-file.md. It needs no library.
// `node pricer.mjs tariff.json` checks the file's hash and its test quotes.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

export class Refusal extends Error {
  constructor(field, cause) {
    super(`${field}: ${cause}`);
    this.field = field;
  }
}

const sum = (items, of) => items.reduce((total, item) => total + of(item), 0);
const isEmpty = (value) => value === undefined || value === null || Number.isNaN(value);
const asNumber = (text) => (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Math.abs(text) < 1e15 ? Number(text) : NaN);
const rounded = (x) => (Math.abs(x) >= 1e11 ? x : Number(Math.abs(x) < 0.1 ? x.toFixed(12) : x.toPrecision(12)));
const codeOf = (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() : text.replace(/\.0+$/, ""));
const holds = (lower, upper, number) => number >= (lower ?? -Infinity) && number < (upper ?? Infinity);
const dayNumber = (date) => Number(date.toISOString().slice(0, 10).replaceAll("-", ""));

function grouped(items, keyOf) {
  const groups = new Map();
  for (const item of items) (groups.get(keyOf(item)) ?? groups.set(keyOf(item), []).get(keyOf(item))).push(item);
  return groups;
}

function asDay(text) {
  if (/^[12]\d{3}(\.0+)?$/.test(text)) return Number(text) * 1e4 + 101;
  const date = new Date(`${text?.slice(0, 10)}T00:00:00Z`);
  return !Number.isNaN(+date) && date.toISOString().slice(0, 10) === text.slice(0, 10) ? dayNumber(date) : NaN;
}

// Steps 1 and 2: the text of each column, and the values that are worked out from them.
function reader(tariff, row) {
  const text = (name) => {
    const given = Object.hasOwn(row, name) ? String(row[name] ?? "").trim().normalize("NFC") : "";
    const mapping = tariff.code_mappings.find((each) => each.column_name === name && each.code.toLowerCase() === given.toLowerCase());
    return (mapping?.value ?? given) || undefined;
  };
  const field = (name) => (tariff.factors.some((each) => each.factor.toLowerCase() === name) ? undefined : text(name));
  const day = new Date(`${field("effective_date")?.slice(0, 10) ?? (field("year") ? `${field("year")}-01-01` : tariff.effective_date)}T00:00:00Z`);
  const ruleOf = (name) => tariff.derived_factors.find((each) => each.factor === name);

  function number(name, isDate = false) {
    const [rule, given] = [ruleOf(name), (isDate ? asDay : asNumber)(text(name))];
    const mayBeText = rule || [undefined, "unknown"].includes(text(name)) || tariff.factors.some((each) => each.factor === name);
    if (isEmpty(given) && !mayBeText) throw new Refusal(name, "cannot be read");
    if (!rule || !isEmpty(given)) return given;
    if (rule.function === "prefix") return asNumber(value(name));
    const isExtreme = ["least", "greatest"].includes(rule.function);
    const readsDates = rule.function === "years_since" || (isDate && isExtreme);
    const first = number(rule.column_name, readsDates);
    const second = !rule.argument ? dayNumber(day) : /^-?\d+(\.\d+)?$/.test(rule.argument) ? Number(rule.argument) : number(rule.argument, readsDates);
    if (isExtreme) return isEmpty(first) ? second : isEmpty(second) ? first : Math[rule.function === "least" ? "min" : "max"](first, second);
    if (rule.function === "difference") return first - second;
    if (rule.function === "ratio") return second ? first / second : NaN;
    const span = (rule.argument ? second : dayNumber(new Date(+day + 31 * 864e5))) - first;
    if (span < 0 || span >= 1210000) throw new Refusal(rule.column_name, "gives an impossible age");
    return Math.max(Math.floor((second - first) / 1e4), 0);
  }

  function value(name) {
    const [rule, given] = [ruleOf(name), text(name) ?? "unknown"];
    if (!rule || given !== "unknown") return given;
    if (rule.function === "prefix") {
      const code = value(rule.column_name);
      return code === "unknown" ? code : [...code].slice(0, Number(rule.argument)).join("");
    }
    return isEmpty(number(name)) ? "unknown" : String(Math.floor(number(name) * 1e9 + 0.5) / 1e9);
  }

  function amount(name, otherwise) {
    const found = field(name) === undefined ? otherwise : asNumber(field(name));
    if (Number.isNaN(found) || (found < 0 && name !== "claim_amount")) throw new Refusal(name, "is not a number from 0");
    return found;
  }

  const columns = [...tariff.factors.map((each) => each.factor), ...[...tariff.derived_factors, ...tariff.surcharges].flatMap((each) => [each.column_name, each.argument])];
  return { field, number, value, amount, hasLevels: columns.some((name) => name && text(name)) };
}

export function pricer(tariff) {
  const levels = new Map();
  for (const [factor, rows] of grouped(tariff.levels, (row) => row.factor)) {
    const named = rows.filter((row) => row.name);
    levels.set(factor, { ranges: rows.filter((row) => !row.name), names: grouped(named, (row) => row.name), codes: grouped(named, (row) => codeOf(row.name)) });
  }
  const edits = tariff.selected_rates.map((row) => ({ ...row, target: "edit" }));
  const tables = [...grouped([...tariff.rate_tables, ...edits], (row) => JSON.stringify([row.coverage, row.target, row.term])).values()]
    .map((rows) => ({ ...rows[0], rows, byLevel: grouped(rows, (row) => row.level) }));

  // Step 3: the level of a value, and the number that stands for it.
  function spotOf(factor, text) {
    const { ranges, names, codes } = levels.get(factor);
    const [number, coded] = [rounded(asNumber(text)), codes.get(codeOf(text)) ?? []];
    const level = (names.get(text)?.[0] ?? ranges.find((row) => holds(row.lower_bound, row.upper_bound, number))
      ?? (coded.every((row) => row.level === coded[0].level) ? coded[0] : undefined))?.level;
    const own = ranges.filter((row) => row.level === level);
    if (!own.length) return { level, number: NaN };
    const first = Math.min(...own.map((row) => row.lower_bound ?? -Infinity));
    return { level, number: holds(first, Math.max(...own.map((row) => row.upper_bound ?? Infinity)), number) ? number : first };
  }

  // Step 4: one row of each table.
  function relativities(coverage, risk) {
    const spots = new Map(tariff.factors.map(({ factor }) => [factor, spotOf(factor, risk.value(factor))]));
    const matches = (row) => ["", "second_", "third_"].filter((side) => row[`${side}factor`]).every((side) => {
      const [spot, lower, upper] = [spots.get(row[`${side}factor`]), row[`${side}lower_bound`], row[`${side}upper_bound`]];
      return spot && (isEmpty(lower) && isEmpty(upper) ? spot.level === row[`${side}level`] : holds(lower, upper, spot.number));
    });
    const found = { frequency: 1, severity: 1, excess: 1, edit: 1 };
    for (const table of tables.filter((each) => each.coverage === coverage)) {
      const isOneWay = table.factor && !table.second_factor && table.target !== "edit";
      if (isOneWay && !spots.get(table.factor).level) throw new Refusal(table.factor, "is not a known level");
      const row = (isOneWay && table.byLevel.get(spots.get(table.factor).level)?.[0]) || table.rows.find(matches);
      if (row?.target === "severity" && !row.second_factor) found.excess *= row.excess_relativity ?? 1;
      if (!row?.factor || isEmpty(row.relativity)) continue;
      if (row.target === "edit") found.edit *= row.technical_relativity ? row.relativity / row.technical_relativity : 1;
      else found[row.target === "frequency" ? "frequency" : "severity"] *= row.relativity;
    }
    return { ...found, capped: found.severity / found.excess };
  }

  // Step 5: the coefficient of experience.
  function experience(t, groups, past) {
    const count = sum(groups, (g) => g.vehicles * g.frequency);
    const fleet = { frequency: count / sum(groups, (g) => g.vehicles), capped: sum(groups, (g) => g.vehicles * g.frequency * g.capped) / count };
    const total = { count: 0, exposure: 0, expected: 0, observed: 0, weight: 0, cost: 0 };
    for (const [year, risks] of grouped(past, (risk) => risk.amount("year"))) {
      const late = tariff.late_reports.find((row) => row.coverage === t.coverage && row.year === year)?.count_factor ?? 1;
      const rows = risks.map((risk) => ({
        ...(risk.hasLevels ? relativities(t.coverage, risk) : fleet),
        exposure: year > t.last_year - t.history_years ? risk.amount("exposure", NaN) / late : 0,
        claims: risk.amount("claim_count", 0),
        cost: risk.amount("claim_amount", null),
      }));
      const expected = sum(rows, (row) => row.exposure * t.base_frequency * row.frequency);
      if (!(expected > 0)) continue;
      const discount = t.rates_counts * t.discount ** Math.max(t.last_year - year, 0);
      const weight = t.rates_costs * sum(rows, (row) => (row.cost === null ? 0 : (row.claims * row.capped * t.base_premium) / t.base_frequency));
      total.count += expected;
      total.exposure += sum(rows, (row) => row.exposure);
      total.expected += discount * expected;
      total.observed += discount * sum(rows, (row) => row.claims);
      if (weight > 0) [total.weight, total.cost] = [total.weight + weight, total.cost + sum(rows, (row) => row.cost ?? 0)];
    }
    if (!(total.expected + total.weight > 0)) return 1;
    const blend = (observed, weight, k, complement) => (k >= 0 && weight > 0 ? (observed + k * complement) / (weight + k) : complement);
    const pivot = total.exposure * t.pivot_frequency;
    const own = groups.map((g) => g.class).filter(Boolean).sort()[0];
    const complement = tariff.classes.find((row) => row.coverage === t.coverage && row.class === own)?.estimate ?? t.collective;
    const k = t.k * (pivot > 0 ? (total.count / pivot) ** t.power : 1);
    const ofCounts = total.expected > 0 ? blend(total.observed, total.expected, k, complement) / t.collective : 1;
    const ofCosts = Math.max(blend(total.cost, total.weight, t.severity_k, t.severity_collective) / t.severity_collective, 0.1);
    const floored = Math.max(t.balance * ofCounts * ofCosts, t.coefficient_floor ?? -Infinity);
    const isClaimFree = total.expected > 0 && total.observed === 0;
    return t.coefficient_cap > 0 ? Math.min(floored, t.coefficient_cap, isClaimFree ? Math.max(ofCounts, 1) : Infinity) : floored;
  }

  // Step 6: the premiums.
  function price(t, risks) {
    if (isEmpty(t.rate_level)) throw new Refusal("coverage", "is held, and has no rates");
    const groups = risks.filter((risk) => !risk.field("year")).map((risk) => ({
      ...relativities(t.coverage, risk),
      class: risk.field("class"),
      vehicles: risk.amount("vehicles", 1),
      surcharge: Math.max(risk.amount("surcharge", 0), ...tariff.surcharges.filter((row) => rounded(risk.number(row.column_name)) < row.below).map((row) => row.surcharge)),
    }));
    if (!groups.length) throw new Refusal("year", "has no row of vehicles");
    const coefficient = experience(t, groups, risks.filter((risk) => risk.field("year")));
    const sold = Math.min(Math.max(coefficient, t.selected_floor ?? -Infinity), t.selected_cap > 0 ? t.selected_cap : Infinity);
    const prior = (g) => g.vehicles * t.base_premium * g.frequency * g.severity * t.excess_load * t.trend;
    const commercial = sum(groups, (g) => {
      const selected = prior(g) * g.edit * t.edit_balance * t.rate_level * sold;
      const gross = (selected * (1 + t.safety) + g.vehicles * t.fixed_cost * t.adds_loadings) / (1 - t.variable_cost - t.commission - t.profit);
      return Math.max(gross * (1 + g.surcharge * t.adds_loadings), g.vehicles * t.minimum_premium * t.adds_loadings);
    });
    return {
      coverage: t.coverage,
      prior_frequency: (t.base_frequency * t.frequency_trend * sum(groups, (g) => g.vehicles * g.frequency)) / sum(groups, (g) => g.vehicles),
      coefficient,
      pure_premium: sum(groups, prior) * coefficient,
      commercial_premium: commercial,
      total_premium: commercial * (1 + t.tax) + t.fee,
    };
  }

  // From the rows of one prospect to its price in each coverage. A figure that the tariff lacks is NaN.
  return (rows) => {
    const risks = rows.map((row) => reader(tariff, row));
    for (const named of risks.map((risk) => risk.field("coverage"))) {
      if (named && !tariff.coverages.some((t) => t.coverage === named)) throw new Refusal("coverage", "has no tariff");
    }
    return tariff.coverages.flatMap((t) => {
      const own = risks.filter((risk) => (risk.field("coverage") ?? t.coverage) === t.coverage);
      return own.length ? [price(t, own)] : [];
    });
  };
}

// RFC 8785 is JavaScript's own JSON, with the keys in order.
function canonical(value) {
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  return `{${Object.keys(value).sort().map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`)}}`;
}

export function failures({ hash, ...tariff }) {
  const quote = pricer(tariff);
  const figures = ["prior_frequency", "coefficient", "pure_premium", "commercial_premium", "total_premium"];
  const agrees = (ours, right) => ours?.coverage === right.coverage
    && figures.every((name) => (isEmpty(right[name]) ? isEmpty(ours[name]) : Math.abs(ours[name] - right[name]) <= 1e-9 * Math.abs(right[name])));
  const passes = (test) => {
    try {
      const found = quote(test.rows);
      return found.length === test.prices?.length && test.prices.every((right, place) => agrees(found[place], right));
    } catch (error) {
      if (error instanceof Refusal) return error.field === test.refused;
      throw error;
    }
  };
  const failed = tariff.test_quotes.flatMap((test, place) => (passes(test) ? [] : `Test quote ${place + 1} fails.`));
  return createHash("sha256").update(canonical(tariff)).digest("hex") === hash ? failed : ["The hash is wrong.", ...failed];
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const tariff = JSON.parse(readFileSync(process.argv[2], "utf8"));
  const failed = failures(tariff);
  console.log(failed.join("\n") || `The hash is right, and ${tariff.test_quotes.length} test quotes pass.`);
  process.exitCode = failed.length ? 1 : 0;
}
