// What a list of customers says of each one's premises, surroundings and terminal.
import type { Site, SiteRole } from '../../planning/scenario/features.js';
import { siteTerminalSchema } from '../../planning/scenario/parameters/terminal.js';
import type { SourceFeature } from '../source.js';
import { findColumn, findNamed, type ColumnField } from './columns.js';
import { columnNames, type LayerSetting } from './layer-fields.js';
import { cleanText, environmentOf, isEmpty, numberOf } from './values.js';

type ReceiverFields = Pick<Site, 'premises' | 'subscribers' | 'environment' | 'terminal'>;
type SiteTerminal = NonNullable<Site['terminal']>;
/** Gives undefined for a value that it cannot read. */
type Parser = (value: unknown, hasDecimalCommas?: boolean) => ReceiverFields | undefined;

const count =
  (field: 'premises' | 'subscribers'): Parser =>
  (value, hasDecimalCommas) => {
    const amount = numberOf(value, hasDecimalCommas);
    return amount !== undefined && amount >= 0 ? { [field]: amount } : undefined;
  };

function terminalOf(value: unknown): ReceiverFields | undefined {
  const { data: terminal } = siteTerminalSchema.safeParse(value);
  return terminal && { terminal };
}

const terminalPart =
  (key: keyof SiteTerminal): Parser =>
  (value, hasDecimalCommas) => {
    const text = typeof value === 'string' ? value.replace(/\s*(dbi|dbm|°|deg)$/i, '') : value;
    const isOmni = key === 'beamwidthDeg' && /^omni/i.test(String(text));
    return terminalOf({ [key]: isOmni ? null : (numberOf(text, hasDecimalCommas) ?? NaN) });
  };

/** An object, as in GeoJSON, or its JSON in a cell. */
const wholeTerminal: Parser = (value) => {
  try {
    return terminalOf(typeof value === 'string' ? JSON.parse(value) : value);
  } catch {
    return undefined;
  }
};

const PARSERS = {
  premises: count('premises'),
  subscribers: count('subscribers'),
  environment: (value) => {
    const environment = environmentOf(value);
    return environment && { environment };
  },
  terminal: wholeTerminal,
  terminalGainDb: terminalPart('gainDb'),
  terminalEntryLossDb: terminalPart('entryLossDb'),
  terminalBeamwidthDeg: terminalPart('beamwidthDeg'),
  terminalFrontToBackDb: terminalPart('frontToBackDb'),
  terminalPowerDbm: terminalPart('powerDbm'),
  terminalCost: terminalPart('cost'),
} satisfies Partial<Record<ColumnField, Parser>>;

type ReceiverField = keyof typeof PARSERS;

export const canReceive = (roles: readonly SiteRole[]): boolean =>
  roles.some((role) => role === 'DEMAND' || role === 'TEST_POINT' || role === 'RELAY');

/** Reads these fields for each receiver of a layer. */
export class ReceiverColumns {
  readonly columns = new Map<ReceiverField, string>();

  constructor(private readonly setting: LayerSetting) {
    const { layer, choices, label, report } = setting;
    const names = columnNames(layer);
    for (const field of Object.keys(PARSERS) as ReceiverField[]) {
      const column = findColumn(names, field, choices);
      if (column === undefined) continue;
      const values = layer.features
        .map(({ properties }) => properties[column])
        .filter((one) => !isEmpty(one));
      const misfits = values.filter((value) => !PARSERS[field](value, layer.hasDecimalCommas));
      const isChosen = findNamed(names, [], choices[field] ?? '') !== undefined;
      // "premises" may as well hold an address, and "terminal" a serial number.
      if (isChosen || 2 * misfits.length <= values.length) this.columns.set(field, column);
      else
        report.add(
          'NOTED',
          'COLUMN_NOT_USED',
          `${label}: the column "${column}" was kept as an attribute and not read as ${field}, since it holds "${cleanText(misfits[0], 40)}".`,
        );
    }
  }

  /** `attributes` are the row's own. They come back without the cells that were read. */
  read(
    { row, properties }: SourceFeature,
    attributes: Site['attributes'],
  ): ReceiverFields & Pick<Site, 'attributes'> {
    const { layer, label, report } = this.setting;
    const fields: ReceiverFields = {};
    const rest = { ...attributes };
    for (const [field, column] of this.columns) {
      if (isEmpty(properties[column])) continue;
      const parsed: ReceiverFields | undefined = PARSERS[field](properties[column], layer.hasDecimalCommas);
      if (!parsed) {
        const message = `${label}, row ${row}: ${column} is "${cleanText(properties[column], 60)}", which cannot be read as ${field}. The default holds there.`;
        report.add('FLAGGED', 'RECEIVER_VALUE_NOT_USED', message);
        continue;
      }
      Object.assign(
        fields,
        parsed.terminal ? { terminal: { ...fields.terminal, ...parsed.terminal } } : parsed,
      );
      delete rest[column];
    }
    return { ...fields, ...(Object.keys(rest).length > 0 && { attributes: rest }) };
  }
}
