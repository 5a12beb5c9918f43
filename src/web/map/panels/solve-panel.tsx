import { useEffect, type ReactNode } from 'react';
import type { PanelProps, Scenario } from '../data';
import { refresh, useAction } from '../hooks';
import { solve } from '../mutations';
import { go, usePlace, type Place } from '../place';
import { isRunning, useJob } from '../use-job';
import { Form, Hint, JobProgress, NumberField, Problems } from './parts';

const DEFAULT_TIME_LIMIT_SECONDS = 60;

/** With no growth in the address, it solves at the version's own. */
export async function startSolve(
  { id }: Scenario,
  { growth, limit }: Place,
  { version, keptPlanId, reaimOnly }: { version?: number; keptPlanId?: string; reaimOnly?: boolean } = {},
): Promise<void> {
  const settings = {
    growthRatio: growth ? Number(growth) : undefined,
    timeLimitSeconds: Number(limit ?? DEFAULT_TIME_LIMIT_SECONDS),
    keepStationsOf: keptPlanId ? { id: keptPlanId } : undefined,
    reaimOnly,
  };
  go({ view: 'solve', growth, limit, solve: (await solve({ scenarioId: id, version, ...settings })).id });
}

/** The settings of a solve as the address keeps them, where they are not the usual ones. */
export function settingsPlace(
  { latestVersion }: Scenario,
  growthRatio: number,
  timeLimitSeconds: number,
): Place {
  return {
    growth: growthRatio === latestVersion.parameters.growthRatio ? undefined : String(growthRatio),
    limit: timeLimitSeconds === DEFAULT_TIME_LIMIT_SECONDS ? undefined : String(timeLimitSeconds),
  };
}

export function SolvePanel({ scenario, plan, canPlan }: PanelProps): ReactNode {
  const { number, model, parameters, abilities, canReaim } = scenario.latestVersion;
  const place = usePlace();
  const job = useJob(place.solve);
  const { run, isBusy, problems } = useAction();
  const planId = job?.plan?.id;
  useEffect(() => {
    if (!planId) return;
    go({ plan: planId, view: 'plan', solve: undefined, against: undefined }, 'replaceState');
    refresh();
  }, [planId]);

  const shownNumber = plan?.version.number ?? number;
  const start = (form: FormData): void => {
    const [growthRatio, timeLimitSeconds, version] = ['growthRatio', 'timeLimitSeconds', 'version'].map(
      (name) => Number(form.get(name)),
    );
    const settings = settingsPlace(scenario, growthRatio, timeLimitSeconds);
    const isOlder = version > 0 && version < number;
    run(() =>
      startSolve(scenario, isOlder ? { ...settings, growth: String(growthRatio) } : settings, {
        version: version || undefined,
        keptPlanId: form.has('keepStations') ? plan?.id : undefined,
        reaimOnly: form.has('reaimOnly'),
      }),
    );
  };
  const builtCount = plan ? plan.stations.totalCount + plan.relays.totalCount : 0;
  const growth = place.growth ?? parameters.growthRatio;
  return (
    <Form onSubmit={start}>
      <h2>
        Version {number}, {model.replace('_', '-')}
      </h2>
      {shownNumber < number && (
        <>
          <p className="notice" role="note">
            The plan on the map is of version {shownNumber}. The scenario has changed since.
          </p>
          <label>
            Version to solve
            <select name="version" key={number}>
              <option value={number}>{number}, the newest</option>
              <option value={shownNumber}>{shownNumber}, on the map</option>
            </select>
          </label>
          {builtCount > 0 && abilities.includes('RADIO') && (
            <>
              <label>
                Keep the stations of the plan on the map <input type="checkbox" name="keepStations" />
              </label>
              <Hint>The network then changes less, but it may cost more.</Hint>
            </>
          )}
        </>
      )}
      {canReaim && (
        <>
          <label>
            Only re-aim the existing stations <input type="checkbox" name="reaimOnly" />
          </label>
          <Hint>No station is built. The sectors that exist may be turned and tilted.</Hint>
        </>
      )}
      <NumberField key={growth} label="Traffic growth ratio" name="growthRatio" value={growth} />
      <NumberField
        label="Time limit, s"
        name="timeLimitSeconds"
        value={place.limit ?? DEFAULT_TIME_LIMIT_SECONDS}
      />
      <button className="primary" disabled={!canPlan || isBusy || isRunning(job)}>
        Find a plan
      </button>
      <JobProgress job={job} canCancel={canPlan} />
      <Problems problems={problems} />
      <Hint>
        {canPlan
          ? 'Prices and limits are under Parameters. Stopping keeps the best plan so far.'
          : 'A viewer cannot start solves.'}
      </Hint>
    </Form>
  );
}
