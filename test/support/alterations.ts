/** Every value under `holder` with its place. In a path, `[]` stands for any index. */
export function* placesIn(holder, prefix = '') {
  for (const [key, value] of Object.entries(holder)) {
    const path = Array.isArray(holder) ? `${prefix}[]` : `${prefix}${prefix && '.'}${key}`;
    yield { path, holder, key, value };
    if (value !== null && typeof value === 'object') yield* placesIn(value, path);
  }
}

/** Wrong values for a place, by what was done. `others` are the values that its path has elsewhere. */
export function alterationsOf(value, others) {
  const other = others.find((one) => one !== value && one !== null);
  if (value === null) return { 'filled in': other ?? 1 };
  if (Array.isArray(value))
    return value.length > 0
      ? { 'short of an entry': value.slice(0, -1), 'with an entry twice': [...value, value[0]] }
      : {};
  if (typeof value === 'boolean') return { negated: !value };
  if (typeof value === 'string') return { misspelled: `${value}x`, ...(other && { exchanged: other }) };
  if (typeof value !== 'number') return {};
  const step = Number.isInteger(value)
    ? Math.max(1, Math.round(value / 100))
    : 0.01 * Math.max(Math.abs(value), 0.1);
  return { raised: value + step, lowered: value - step };
}

/** The result of `work` while the place holds another value. */
export function whileAltered({ holder, key, value }, altered, work) {
  holder[key] = altered;
  try {
    return work();
  } finally {
    holder[key] = value;
  }
}
