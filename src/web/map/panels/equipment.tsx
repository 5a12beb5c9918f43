import type { ReactNode } from 'react';
import { graphql } from '../../common/graphql';
import { editOf, type Scenario } from '../data';
import { applyEquipment } from '../mutations';
import { go } from '../place';
import { ConfirmButton } from './confirm-button';

type Equipment = ReturnType<typeof graphql.scalar<'Equipment'>>;

const LABELS: Record<Equipment, string> = {
  FIXED_WIRELESS: 'Fixed wireless',
  INDOOR_GATEWAY: 'Indoor gateway',
  MOBILE: 'Mobile',
  GENERIC: 'Generic',
};

/** With `emptyLabel`, the choice may be left open. */
export function EquipmentField({ emptyLabel }: { emptyLabel?: string }): ReactNode {
  return (
    <label>
      Equipment
      <select name="equipment">
        {emptyLabel && <option value="">{emptyLabel}</option>}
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

export function EquipmentButton({ scenario }: { scenario: Scenario }): ReactNode {
  const apply = async (form: FormData): Promise<void> => {
    await applyEquipment({ ...editOf(scenario), equipment: form.get('equipment') as Equipment });
    go({ view: 'parameters' });
  };
  return (
    <ConfirmButton label="Equipment" confirmLabel="Apply" title="Plan with other equipment" onConfirm={apply}>
      <p>
        <b>Fixed wireless</b> sells 100/20 Mbit/s to an antenna on the roof, and <b>indoor gateway</b> 50/2 to
        a router behind a wall. <b>Mobile</b> covers handsets outdoors. All three aim their sectors.{' '}
        <b>Generic</b> has three fixed ones.
      </p>
      <EquipmentField />
      <p>
        This replaces the band, the sectors, masts and terminals with their prices, and the speeds and
        coverage asked for. It turns on frequency reuse. Other parameters stay, and Undo takes it back.
      </p>
    </ConfirmButton>
  );
}
