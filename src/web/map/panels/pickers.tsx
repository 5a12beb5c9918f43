import type { ReactNode } from 'react';
import type { Page, PlanEntry, Scenario } from '../data';
import { amount } from '../format';
import { useQuery } from '../hooks';
import { go, NOWHERE, usePlace } from '../place';
import { Problems } from './parts';

interface Named {
  id: string;
  name: string;
}

const PROJECTS_QUERY =
  '{ projects(first: 1000) { nodes { id name scenarios(first: 200) { nodes { id name } } } } }';

export function ScenarioPicker(): ReactNode {
  const { scenario = '' } = usePlace();
  const { data, problems } = useQuery<Page<Named & { scenarios: Page<Named> }>>(PROJECTS_QUERY, {});
  const prompt = data ? (data.nodes.length > 0 ? 'Choose one' : 'None yet') : 'Loading…';
  return (
    <>
      <label>
        Scenario
        <select value={scenario} onChange={({ target }) => go({ ...NOWHERE, scenario: target.value })}>
          <option value="">{prompt}</option>
          {data?.nodes.map(({ id, name, scenarios }) => (
            <optgroup key={id} label={name}>
              {scenarios.nodes.map((one) => (
                <option key={one.id} value={one.id}>
                  {one.name}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </label>
      <Problems problems={problems} />
    </>
  );
}

function planLabel({ version, growthRatio, cooperation, objective }: PlanEntry): string {
  return `Version ${version.number}, growth ${amount(growthRatio)}${cooperation === false ? ', no cooperation' : ''}: ${objective === null ? 'no plan' : amount(objective)}`;
}

interface PlanPickerProps {
  label: string;
  scenario: Scenario;
  value: string | undefined;
  onChange: (id: string) => void;
}

export function PlanPicker({ label, scenario, value = '', onChange }: PlanPickerProps): ReactNode {
  const plans = scenario.plans.nodes.filter(({ id, isPart }) => !isPart || id === value).toReversed();
  return (
    <label>
      {label}
      <select value={value} onChange={({ target }) => onChange(target.value)} disabled={plans.length === 0}>
        {!plans.some(({ id }) => id === value) && (
          <option value={value}>{plans.length > 0 ? 'Choose one' : 'None yet'}</option>
        )}
        {plans.map((plan) => (
          <option key={plan.id} value={plan.id}>
            {planLabel(plan)}
          </option>
        ))}
      </select>
    </label>
  );
}
