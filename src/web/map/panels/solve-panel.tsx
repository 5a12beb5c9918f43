import { useEffect, type ReactNode } from 'react';
import { mutate } from '../../common/api';
import type { PanelProps, Parameters } from '../data';
import { isRunning, refresh, useAction, useJob } from '../hooks';
import { go, usePlace } from '../place';
import { Form, Hint, JobProgress, NumberField, Problems } from './parts';

type Field = [group: string, key: string, label: string, isOptional?: true];

const RADIO: Field[] = [
  ['radio', 'bandwidthMHz', 'Bandwidth, MHz'],
  ['radio', 'stationPowerDbm', 'Station power, dBm'],
];
const WCN: Field[] = [
  ['wcn', 'cooperation', 'Stations cooperate'],
  ...RADIO,
  ['wcn', 'coverageRatio', 'Share covered, 0 to 1'],
  ['wcn', 'servedRatio', 'Share of traffic served, 0 to 1'],
  ['wcn', 'stationCost', 'Cost of a station'],
];
const PON: Field[] = [
  ['pon', 'trenchCostPerM', 'Unpriced trench, per m'],
  ['pon', 'fiberCostPerM', 'Fiber, per m'],
  ['pon', 'nearFarM', 'Near-far limit, m', true],
];
const FIELDS: Record<string, Field[]> = {
  WCN,
  PON,
  PON_WCN: [...WCN, ...PON],
  RELAY_CAPACITY: [
    ['relayCapacity', 'cooperation', 'Relays cooperate'],
    ['relayCapacity', 'relays', 'Relays to place'],
    ...RADIO,
  ],
  RELAY_CHAINS: [
    ['relayChains', 'cooperation', 'Relays cooperate'],
    ['relayChains', 'maxRelaysPerChain', 'Most relays in a chain'],
    ...RADIO,
  ],
  MESH: [['mesh', 'channels', 'Channels'], ['mesh', 'backboneRangeM', 'Backbone range, m'], ...RADIO],
  COVERAGE: [
    ['coverage', 'budget', 'Budget', true],
    ['coverage', 'stationCost', 'Cost of a station'],
    ['coverage', 'relayCost', 'Cost of a relay'],
  ],
};

function changedParameters(form: FormData, fields: Field[], current: Parameters): Parameters {
  const changes: Parameters = {};
  for (const [group, key] of fields) {
    const text = form.get(key);
    const value =
      typeof current[group][key] === 'boolean' ? text !== null : text === '' ? null : Number(text);
    if (value !== current[group][key]) changes[group] = { ...changes[group], [key]: value };
  }
  return changes;
}

export function SolvePanel({ scenario, canPlan }: PanelProps): ReactNode {
  const { number, model, parameters } = scenario.latestVersion;
  const job = useJob<{ plan: { id: string } | null }>(usePlace().solve, 'plan { id }');
  const { run, isBusy, problems } = useAction();
  const planId = job?.plan?.id;
  useEffect(() => {
    if (!planId) return;
    go({ plan: planId, view: 'plan', solve: undefined }, 'replaceState');
    refresh();
  }, [planId]);

  const solve = (form: FormData): void =>
    run(async () => {
      const changes = changedParameters(form, FIELDS[model], parameters);
      if (Object.keys(changes).length > 0)
        await mutate('editScenario', 'Scenario', {
          scenarioId: scenario.id,
          expectedVersion: number,
          parameters: changes,
        });
      const settings = {
        growthRatio: Number(form.get('growthRatio')),
        timeLimitSeconds: Number(form.get('timeLimitSeconds')),
      };
      go({ view: 'solve', solve: await mutate('solve', 'Job', { scenarioId: scenario.id, ...settings }) });
    });

  return (
    <Form onSubmit={solve}>
      <h2>
        Version {number}, {model.replace('_', '-')}
      </h2>
      <NumberField label="Traffic growth ratio" name="growthRatio" value={parameters.growthRatio} />
      {FIELDS[model].map(([group, key, label, isOptional]) => {
        const value = parameters[group][key];
        return typeof value === 'boolean' ? (
          <label key={`${key} ${value}`}>
            {label} <input name={key} type="checkbox" defaultChecked={value} />
          </label>
        ) : (
          <NumberField
            key={`${key} ${String(value)}`}
            label={label}
            name={key}
            value={value}
            isOptional={isOptional}
          />
        );
      })}
      <NumberField label="Time limit, s" name="timeLimitSeconds" value={60} />
      <button className="primary" disabled={!canPlan || isBusy || isRunning(job)}>
        Find a plan
      </button>
      <JobProgress job={job} canCancel={canPlan} />
      <Problems problems={problems} />
      <Hint>
        {canPlan
          ? 'A changed parameter is saved as a new version. Stopping keeps the best plan so far.'
          : 'A viewer cannot start solves.'}
      </Hint>
    </Form>
  );
}
