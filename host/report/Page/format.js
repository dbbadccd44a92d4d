// Numbers as people read them.

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const THREE_DIGITS = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const PREFIXES = ["f", "p", "n", "µ", "m", "", "k", "M", "G"];
const UNPREFIXED = PREFIXES.indexOf("");

const count = (value) => WHOLE.format(value);
const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const largest = (values) => values.reduce((most, value) => Math.max(most, value), -Infinity);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

function withUnit(value, unit, largestPrefix = "G") {
  if (value === 0) return `0\u00a0${unit}`;
  const rounded = Number(value.toPrecision(3));
  const thousands = Math.floor(Math.log10(Math.abs(rounded)) / 3 + 1e-9);
  const step = clamp(UNPREFIXED + thousands, 0, PREFIXES.indexOf(largestPrefix));
  return `${THREE_DIGITS.format(rounded / 1000 ** (step - UNPREFIXED))}\u00a0${PREFIXES[step]}${unit}`;
}

const time = (seconds) => withUnit(seconds, "s", "");
const joules = (energyJ) => withUnit(energyJ, "J");
const longTime = (seconds) => (seconds < 7200 ? time(seconds) : `${THREE_DIGITS.format(seconds / 3600)}\u00a0h`);

/** Only all is 100%, and only nothing is 0%. */
function percent(part, whole = 1) {
  const share = whole > 0 ? (100 * part) / whole : 0;
  if (share > 99.9 && share < 100) return ">99.9%";
  if (share > 0 && share < 0.1) return "<0.1%";
  return `${Number(share.toFixed(1))}%`;
}

/** The median of a Float64Array, which it leaves sorted. */
function median(values) {
  const half = values.sort().length / 2;
  return (values[Math.ceil(half) - 1] + values[Math.floor(half)]) / 2;
}
