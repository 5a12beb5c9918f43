const IDS_IN_MESSAGE = 8;

/** A number for a message, with no more digits than a reader needs. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** Traffic for people: whole above 100 Mbit/s, and to three digits below. */
export function megabits(mbps: number): string {
  const digits = mbps < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 };
  return `${mbps.toLocaleString('en', digits)} Mbit/s`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(ids: readonly string[]): string {
  const shown = ids.slice(0, IDS_IN_MESSAGE).map((id) => `"${id}"`);
  const rest = ids.length - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
