const IDS_IN_MESSAGE = 8;

/** A number for a message, with no more digits than a reader needs. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(6)));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(ids: readonly string[]): string {
  const shown = ids.slice(0, IDS_IN_MESSAGE).map((id) => `"${id}"`);
  const rest = ids.length - shown.length;
  return shown.join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}
