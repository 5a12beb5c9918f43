import { useEffect, type ReactNode } from 'react';
import { mutate } from '../../common/api';
import type { PanelProps } from '../data';
import { amount } from '../format';
import { isRunning, refresh, useAction, useJob, useQuery } from '../hooks';
import { useOverlay } from '../overlay';
import { go, usePlace } from '../place';
import { Facts, Form, Hint, JobProgress, NumberField, Problems } from './parts';

interface Rollout {
  best: {
    presentCost: number;
    phases: { year: number; growthRatio: number; cost: number; plan: { id: string } | null }[];
  };
  buildAllNow: { presentCost: number };
  stepByStep: { presentCost: number } | null;
}

const SELECTION =
  'rollout { best { presentCost phases { year growthRatio cost plan { id } } } buildAllNow { presentCost } stepByStep { presentCost } }';

const ADDITIONS_QUERY =
  'query ($from: ID!, $to: ID!) { comparePlans(from: { id: $from }, to: { id: $to }) { gis { tileJson } } }';

function Schedule({ rollout: { best, buildAllNow, stepByStep } }: { rollout: Rollout }): ReactNode {
  const { plan: planId } = usePlace();
  const shownId = (best.phases.find(({ plan }) => plan?.id === planId) ?? best.phases[0]).plan?.id;
  useEffect(() => go({ plan: shownId }, 'replaceState'), [shownId]);
  useEffect(refresh, []);
  const earlierId = best.phases[best.phases.findIndex(({ plan }) => plan?.id === shownId) - 1]?.plan?.id;
  const { data } = useQuery<{ gis: { tileJson: string } }>(
    ADDITIONS_QUERY,
    earlierId && { from: earlierId, to: shownId },
  );
  useOverlay('phase', { difference: data?.gis.tileJson });
  return (
    <>
      <table aria-label="Phases">
        <thead>
          <tr>
            <th>Phase</th>
            <td>Growth</td>
            <td>Spent then</td>
          </tr>
        </thead>
        <tbody>
          {best.phases.map(({ year, growthRatio, cost, plan }) => (
            <tr key={year}>
              <th>
                <button
                  type="button"
                  aria-current={plan?.id === shownId}
                  onClick={() => go({ plan: plan?.id })}
                >
                  Year {year}
                </button>
              </th>
              <td>{amount(growthRatio)}</td>
              <td>{amount(cost)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <h3>Present cost</h3>
      <Facts
        rows={{
          'This roll-out': <b>{amount(best.presentCost)}</b>,
          'Everything now': amount(buildAllNow.presentCost),
          'Each step blind': stepByStep ? amount(stepByStep.presentCost) : 'Reaches a dead end',
        }}
      />
    </>
  );
}

export function PhasesPanel({ scenario, canPlan }: PanelProps): ReactNode {
  const job = useJob<{ rollout: Rollout | null }>(usePlace().rollout, SELECTION);
  const { run, isBusy, problems } = useAction();
  const start = (form: FormData): void =>
    run(async () => {
      const ratios = (form.get('ratios') as string).trim().split(/\s+/).map(Number);
      const phases = ratios.map((growthRatio, index) => ({
        growthRatio,
        year: index * Number(form.get('years')),
      }));
      go({
        rollout: await mutate('rollout', 'Job', {
          scenarioId: scenario.id,
          phases,
          discountRate: Number(form.get('percent')) / 100,
        }),
      });
    });
  return (
    <Form onSubmit={start}>
      <h2>Phased roll-out</h2>
      {job?.rollout ? (
        <Schedule key={job.id} rollout={job.rollout} />
      ) : (
        <Hint>Find what to build now and what later. Nothing is removed, and no trench is dug twice.</Hint>
      )}
      <label>
        Growth of each phase{' '}
        <input
          name="ratios"
          defaultValue="1 2 3"
          required
          pattern="\s*(\d+(\.\d+)?(\s+|$))+"
          title="Numbers with spaces between"
        />
      </label>
      <NumberField label="Years between phases" name="years" value={3} />
      <NumberField label="Discount rate, % a year" name="percent" value={8} />
      <button className="primary" disabled={!canPlan || isBusy || isRunning(job)}>
        Plan the phases
      </button>
      <JobProgress job={job} canCancel={canPlan} />
      <Problems problems={problems} />
    </Form>
  );
}
