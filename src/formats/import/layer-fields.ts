import type { InputProblem } from '../../planning/input-error.js';
import type { Cell, SourceFeature, SourceLayer } from '../source.js';
import { findColumn, normalised, type ColumnChoices, type ColumnField } from './columns.js';
import type { ReportBuilder } from './report.js';
import { attributeOf, cleanText, existingOf, flagOf, isEmpty, numberOf, rolesOf, stateOf } from './values.js';

type Parser = (value: unknown, hasDecimalCommas?: boolean) => unknown;

const identifierOf: Parser = (value) => cleanText(value, 190) || undefined;
const nameOf: Parser = (value) => cleanText(value, 500);
const amountOf: Parser = (value, hasDecimalCommas) => {
  const amount = numberOf(value, hasDecimalCommas);
  return amount !== undefined && amount >= 0 ? amount : undefined;
};

const PARSERS = {
  site: {
    id: identifierOf,
    name: nameOf,
    roles: rolesOf,
    state: stateOf,
    heightM: amountOf,
    cost: amountOf,
    demandMbps: amountOf,
    uplinkMbps: amountOf,
    weight: amountOf,
    section: identifierOf,
  },
  duct: {
    id: identifierOf,
    name: nameOf,
    existing: existingOf,
    lengthM: amountOf,
    costPerM: amountOf,
    maxFibers: amountOf,
  },
  link: { from: identifierOf, to: identifierOf, pathLossDb: amountOf, lineOfSight: flagOf },
} satisfies Record<string, Partial<Record<ColumnField, Parser>>>;

/** Words that mean other things in other tables: a US state, a census section. */
const TAKEN_ONLY_IF_THEY_FIT = ['roles', 'state', 'existing'];

export interface LayerSetting {
  layer: SourceLayer;
  /** Names the layer in messages. */
  label: string;
  choices: ColumnChoices;
  report: ReportBuilder;
  problems: InputProblem[];
  /** The name of the antenna pattern that a cell means, if there is one. */
  patternNamed: (text: string) => string | undefined;
}

/** Reads one kind of feature's fields from a layer's columns. The other columns become attributes. */
export class LayerFields {
  readonly columns = new Map<string, [field: string, parse: Parser]>();

  constructor(
    kind: keyof typeof PARSERS,
    private readonly setting: LayerSetting,
  ) {
    const { layer, label, choices, report } = setting;
    const names = new Set<string>();
    for (const { properties } of layer.features) for (const name in properties) names.add(name);
    for (const [field, parse] of Object.entries(PARSERS[kind]) as [ColumnField, Parser][]) {
      // A section changes the model, so it is never guessed.
      const column =
        field === 'section' && !choices.section ? undefined : findColumn([...names], field, choices);
      if (column === undefined || this.columns.has(column)) continue;
      const values = layer.features
        .map(({ properties }) => properties[column])
        .filter((value) => !isEmpty(value));
      const misfits = values.filter((value) => parse(value, layer.hasDecimalCommas) === undefined);
      const isOwnName = normalised(field).startsWith(normalised(column));
      const isMeant =
        choices[field] !== undefined ||
        (isOwnName && (!TAKEN_ONLY_IF_THEY_FIT.includes(field) || misfits.length < values.length / 2));
      if (misfits.length === 0 || isMeant) this.columns.set(column, [field, parse]);
      else
        report.add(
          'NOTED',
          'COLUMN_NOT_USED',
          `${label}: the column "${column}" was kept as an attribute and not read as ${field}, since it holds "${cleanText(misfits[0], 40)}".`,
        );
    }
  }

  read({ row, properties }: SourceFeature): Record<string, unknown> {
    const { layer, label, problems } = this.setting;
    const fields: Record<string, unknown> = {};
    const attributes: [string, Cell][] = [];
    for (const [column, value] of Object.entries(properties)) {
      const [field, parse] = this.columns.get(column) ?? [];
      const isText = parse === identifierOf || parse === nameOf;
      if (value === null || value === undefined || value === '') continue;
      if (!field || !parse)
        attributes.push([cleanText(column, 200), attributeOf(value, layer.hasDecimalCommas)]);
      else if (
        (isText || !isEmpty(value)) &&
        (fields[field] = parse(value, layer.hasDecimalCommas)) === undefined &&
        !isText
      ) {
        const message = `${label}, row ${row}: ${column} is "${cleanText(value, 60)}", which cannot be read as ${field}. Mend it, or give --column ${field}= to leave the column out.`;
        problems.push({ code: 'INVALID_VALUE', field: column, message });
      }
    }
    return attributes.length > 0 ? { ...fields, attributes: Object.fromEntries(attributes) } : fields;
  }
}
