import type { ReactNode } from 'react';
import { editOf, inventoryEditOf, type Scenario } from '../../data';
import { numberIn, words } from '../../format';
import { useAction } from '../../hooks';
import { editInventory, editScenario } from '../../mutations';
import { Form, Hint, NumberField, Problems } from '../parts';
import type { Site } from './queries';

const STATES = ['CANDIDATE', 'REQUIRED', 'EXISTING', 'FORBIDDEN'] as const;
const SENDERS = ['STATION', 'RELAY', 'BASE'];
export const EQUIPMENT = ['STATION', 'SPLITTER', 'RELAY', 'OLT'];

/** Each with its label, and the roles that have it. */
const NUMBERS = [
  ['demandMbps', 'Demand, Mbit/s', ['DEMAND']],
  ['heightM', 'Height, m', [...SENDERS, 'DEMAND', 'TEST_POINT']],
  ['cost', 'Cost of the site', EQUIPMENT],
  ['powerDbm', 'Power, dBm', SENDERS],
] as const;
const ANTENNA_NUMBERS = [
  ['sectors', 'Sectors'],
  ['downtiltDeg', 'Downtilt, °'],
  ['gainDb', 'Gain, dB'],
  ['beamwidthDeg', 'Beamwidth, °'],
] as const;

const textIn = (form: FormData, name: string): string | null =>
  ((form.get(name) ?? '') as string).trim() || null;

/** Only what differs from the site, so that the rest keeps following the project. */
function overridesIn(form: FormData, site: Site): object {
  const antenna = {
    ...site.antenna,
    ...Object.fromEntries(ANTENNA_NUMBERS.map(([key]) => [key, numberIn(form, key)])),
    ...(form.has('pattern') && { pattern: textIn(form, 'pattern') }),
  };
  const isNewAntenna = Object.entries(antenna).some(
    ([key, value]) => value !== (site.antenna?.[key as 'sectors'] ?? null),
  );
  const azimuthsDeg =
    textIn(form, 'azimuthsDeg')
      ?.split(/[\s,;]+/)
      .filter(Boolean)
      .map(Number) ?? null;
  return {
    ...Object.fromEntries(
      NUMBERS.flatMap(([key]) =>
        form.has(key) && numberIn(form, key) !== site[key] ? [[key, numberIn(form, key)]] : [],
      ),
    ),
    ...(form.has('state') &&
      form.get('state') !== (site.state ?? 'CANDIDATE') && { state: form.get('state') }),
    ...(form.has('sectors') && isNewAntenna && { antenna }),
    ...(form.has('azimuthsDeg') && azimuthsDeg?.join() !== site.azimuthsDeg?.join() && { azimuthsDeg }),
  };
}

export function SiteForm({
  scenario,
  site,
  patterns,
  onDone,
}: {
  scenario: Scenario;
  site: Site;
  patterns: string[];
  onDone: () => void;
}): ReactNode {
  const { run, isBusy, problems } = useAction();
  const has = (roles: readonly string[]): boolean => site.roles.some((role) => roles.includes(role));
  const save = (form: FormData): void =>
    run(async () => {
      const [overrides, name] = [overridesIn(form, site), textIn(form, 'name')];
      if (Object.keys(overrides).length > 0)
        await editScenario({ ...editOf(scenario), siteOverrides: [{ id: site.id, ...overrides }] });
      if (form.has('name') && name !== site.name)
        await editInventory({
          ...inventoryEditOf(scenario),
          updateSites: [{ id: site.id, name }],
          message: 'Rename a site',
        });
      onDone();
    });
  return (
    <Form onSubmit={save}>
      {scenario.followsInventory && (
        <label>
          Name <input name="name" defaultValue={site.name ?? ''} />
        </label>
      )}
      {has(EQUIPMENT) && (
        <label>
          State
          <select name="state" defaultValue={site.state ?? 'CANDIDATE'}>
            {STATES.map((state) => (
              <option key={state} value={state}>
                {words(state)}
              </option>
            ))}
          </select>
        </label>
      )}
      {NUMBERS.map(
        ([key, label, roles]) =>
          has(roles) && <NumberField key={key} label={label} name={key} value={site[key]} isOptional />,
      )}
      {has(SENDERS) && (
        <>
          {ANTENNA_NUMBERS.map(([key, label]) => (
            <NumberField key={key} label={label} name={key} value={site.antenna?.[key]} isOptional />
          ))}
          <label>
            Azimuths, °{' '}
            <input
              name="azimuthsDeg"
              defaultValue={site.azimuthsDeg?.join(' ')}
              placeholder="0 120 240"
              pattern="\s*(-?\d+(\.\d+)?([\s,;]+|$))*"
              title="Numbers with spaces between"
            />
          </label>
          {patterns.length > 0 && (
            <label>
              Pattern
              <select name="pattern" defaultValue={site.antenna?.pattern ?? ''}>
                {['', ...patterns].map((name) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            </label>
          )}
        </>
      )}
      <Hint>
        These hold in this scenario. An empty field takes the project's value, or else the parameters'.
      </Hint>
      <Problems problems={problems} />
      <div className="buttons">
        <button className="primary" disabled={isBusy}>
          Save the site
        </button>
        <button type="button" onClick={onDone}>
          Cancel
        </button>
      </div>
    </Form>
  );
}
