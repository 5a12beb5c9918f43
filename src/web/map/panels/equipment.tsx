import type { ReactNode } from 'react';
import { graphql } from '../../common/graphql';
import { editOf, type PanelProps } from '../data';
import { useAction } from '../hooks';
import { applyEquipment } from '../mutations';
import { go } from '../place';
import { Form, Hint, Problems } from './parts';

type Equipment = ReturnType<typeof graphql.scalar<'Equipment'>>;

const LABELS: Record<Equipment, string> = {
  FIXED_WIRELESS: 'Fixed wireless, on roofs',
  INDOOR_GATEWAY: 'Indoor gateway',
  MOBILE: 'Mobile, outdoors',
  GENERIC: 'Generic, not aimed',
};

export function EquipmentField({
  emptyLabel,
  isRequired,
}: {
  emptyLabel: string;
  isRequired?: boolean;
}): ReactNode {
  return (
    <label>
      Equipment
      <select name="equipment" required={isRequired}>
        <option value="">{emptyLabel}</option>
        {Object.entries(LABELS).map(([name, label]) => (
          <option key={name} value={name}>
            {label}
          </option>
        ))}
      </select>
    </label>
  );
}

export const equipmentIn = (form: FormData): Equipment | undefined =>
  (Object.keys(LABELS) as Equipment[]).find((name) => name === form.get('equipment'));

export function EquipmentPanel({ scenario }: PanelProps): ReactNode {
  const { run, isBusy, problems } = useAction();
  const apply = (form: FormData): void =>
    run(async () => {
      await applyEquipment({ ...editOf(scenario), equipment: form.get('equipment') as Equipment });
      go({ view: 'parameters' });
    });
  return (
    <Form onSubmit={apply}>
      <h2>Plan with other equipment</h2>
      <Hint>
        A preset replaces the band, the sectors, masts and terminals with their prices, and the speeds and
        coverage asked for. It turns on frequency reuse. Other parameters stay.
      </Hint>
      <EquipmentField emptyLabel="Choose" isRequired />
      <button disabled={isBusy}>Use this equipment</button>
      <Problems problems={problems} />
    </Form>
  );
}
