// Which values may be suggested as cures. One that only a misplaced site calls for would hide the real fault.
import { parametersSchema } from '../scenario-schema.js';
import type { LimitPath } from './findings.js';

/** Past its range, a value is still sensible within this factor of the one that the planner chose. */
const NEAR_FACTOR = 2;

interface SensibleRange {
  least?: number;
  most?: number;
  /** What to do when only a value outside the range would cure the finding. */
  instead: string;
}

const NEARER_OLT = 'Check where the sites lie, add an OLT nearer to them, or take them out of the scenario.';

const SENSIBLE_RANGES: Partial<Record<LimitPath, SensibleRange>> = {
  // A plan for less than a hundredth of the traffic answers nobody's question.
  growthRatio: {
    least: 0.01,
    instead: 'Check the positions and rates of the demands, add sites nearer to them, or take them out.',
  },
  // The widest channel of 5G NR.
  'radio.bandwidthMHz': { most: 2000, instead: 'Add stations nearer to the heaviest demands.' },
  // The reach of an amplified long-reach PON, and its loss through 64 splitter outputs.
  'pon.maxReachM': { most: 100_000, instead: NEARER_OLT },
  'pon.nearFarM': { most: 100_000, instead: NEARER_OLT },
  'pon.lossBudgetDb': { most: 60, instead: NEARER_OLT },
  // The line rate of 100G PON.
  'pon.portCapacityMbps': { most: 100_000, instead: 'Check the rates of the demands, or divide them.' },
  // More than the largest chassis holds.
  'pon.oltPorts': { most: 1024, instead: 'Check the rates of the demands, or add OLTs.' },
};

/** A scenario's parameters with one of them set. */
export function withParameter<Written extends object>(
  parameters: Written,
  path: LimitPath,
  value: number,
): Written {
  const [group, key] = path.split('.');
  const others = (parameters as Record<string, object | undefined>)[group];
  return { ...parameters, [group]: key ? { ...others, [key]: value } : value };
}

/** Whether the parameter's schema takes the value, and a planner could act on it. */
export function isSensible(path: LimitPath, currentValue: number | null, value: number): boolean {
  const { least = -Infinity, most = Infinity } = SENSIBLE_RANGES[path] ?? {};
  return (
    parametersSchema.safeParse(withParameter({}, path, value)).success &&
    value >= Math.min(least, (currentValue ?? least) / NEAR_FACTOR) &&
    value <= Math.max(most, (currentValue ?? most) * NEAR_FACTOR)
  );
}

export function remedyBeyondRange(path: LimitPath): string {
  return SENSIBLE_RANGES[path]?.instead ?? 'Check the sites and their values.';
}
