const CENTS = 100;

function greatestDivisor(one: number, other: number): number {
  return other === 0 ? one : greatestDivisor(other, one % other);
}

/** The largest amount that every cost is a multiple of, or 0 if they are not whole cents. */
export function granuleOf(costs: Iterable<number>): number {
  let cents = 0;
  for (const cost of costs) {
    const whole = Math.round(cost * CENTS);
    if (Math.abs(cost * CENTS - whole) > 1e-6 || whole > Number.MAX_SAFE_INTEGER) return 0;
    cents = greatestDivisor(whole, cents);
  }
  return cents / CENTS;
}

/** A bound on a sum of multiples of `granule` may be raised to the next multiple. */
export function roundedUp(bound: number, granule: number): number {
  return granule > 0 ? Math.ceil(bound / granule - 1e-6) * granule : bound;
}
