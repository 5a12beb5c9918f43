import type { ReactNode } from 'react';
import type { PanelProps } from '../data';
import { amount, distance, signed, words } from '../format';
import { useQuery } from '../hooks';
import { useOverlay } from '../overlay';
import { go, usePlace } from '../place';
import { Hint, Problems } from './parts';
import { PlanPicker } from './pickers';

const KINDS = ['stations', 'splitters', 'relays'] as const;
const CHANGES = ['ADDED', 'REMOVED', 'KEPT', 'CHANGED'] as const;

type Comparison = Record<`${(typeof KINDS)[number]}${(typeof CHANGES)[number]}`, { totalCount: number }> & {
  costChange: number;
  costs: { category: string; from: number; to: number; change: number }[];
  trenchAddedM: number;
  trenchRemovedM: number;
  trenchKeptM: number;
  gis: { tileJson: string };
};

const COUNTS = KINDS.flatMap((kind) =>
  CHANGES.map((change) => `${kind}${change}: ${kind}(change: ${change}) { totalCount }`),
);
const COMPARE_QUERY = `query ($from: ID!, $to: ID!) { comparePlans(from: { id: $from }, to: { id: $to }) {
  costChange costs { category from to change } trenchAddedM trenchRemovedM trenchKeptM gis { tileJson } ${COUNTS.join(' ')} } }`;

function Tables({ comparison }: { comparison: Comparison }): ReactNode {
  const trenchM = [comparison.trenchAddedM, comparison.trenchRemovedM, comparison.trenchKeptM];
  return (
    <>
      <h2 className="headline">
        <small>Change in cost</small> {signed(comparison.costChange)}
      </h2>
      <table aria-label="Equipment">
        <thead>
          <tr>
            <th />
            <td>Added</td>
            <td>Removed</td>
            <td>Kept</td>
          </tr>
        </thead>
        <tbody>
          {KINDS.map((kind) => {
            const [added, removed, kept, changed] = CHANGES.map(
              (change) => comparison[`${kind}${change}`].totalCount,
            );
            return (
              added + removed + kept + changed > 0 && (
                <tr key={kind}>
                  <th>{words(kind.toUpperCase())}</th>
                  <td>{added}</td>
                  <td>{removed}</td>
                  <td>{kept + changed}</td>
                </tr>
              )
            );
          })}
          {trenchM.some(Boolean) && (
            <tr>
              <th>Trench and duct</th>
              {trenchM.map((lengthM, index) => (
                <td key={index}>{distance(lengthM)}</td>
              ))}
            </tr>
          )}
        </tbody>
      </table>
      <table aria-label="Costs">
        <thead>
          <tr>
            <th />
            <td>Other plan</td>
            <td>This plan</td>
            <td>Change</td>
          </tr>
        </thead>
        <tbody>
          {comparison.costs.map(({ category, from, to, change }) => (
            <tr key={category}>
              <th>{words(category)}</th>
              <td>{amount(from)}</td>
              <td>{amount(to)}</td>
              <td>{signed(change)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

export function ComparePanel({ scenario, plan }: PanelProps): ReactNode {
  const others = scenario.plans.nodes.filter(
    ({ id, objective, isPart }) => id !== plan?.id && objective !== null && !isPart,
  );
  const against = usePlace().against ?? others.at(-1)?.id;
  const { data, problems } = useQuery<Comparison>(
    COMPARE_QUERY,
    plan && against && { from: against, to: plan.id },
  );
  useOverlay('comparison', { difference: data?.gis.tileJson });
  if (!plan || !against)
    return (
      <Hint>
        A comparison needs two plans. Change a parameter or the growth under Solve, and find another.
      </Hint>
    );
  return (
    <>
      <PlanPicker
        label="Against"
        scenario={scenario}
        value={against}
        onChange={(id) => go({ against: id })}
      />
      <Problems problems={problems} />
      {data ? <Tables comparison={data} /> : !problems && <Hint>Loading…</Hint>}
    </>
  );
}
