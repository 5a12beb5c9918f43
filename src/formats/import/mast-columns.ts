// A mast list's antennas. These columns also stay among the attributes, as the list wrote them.
import { groupBy, range, sumOf } from '../../planning/collections.js';
import { toDb } from '../../planning/radio/link-model.js';
import type { Site } from '../../planning/scenario/features.js';
import { MOST_SECTORS } from '../../planning/scenario/parameters/antenna.js';
import type { SourceFeature } from '../source.js';
import { findColumn, type ColumnField } from './columns.js';
import type { Sourced } from './layer-features.js';
import { columnNames, type LayerSetting } from './layer-fields.js';
import type { ReportBuilder } from './report.js';
import { cleanText, isEmpty, numberOf } from './values.js';

const FIELDS = [
  'azimuthsDeg',
  'downtiltDeg',
  'downtiltsDeg',
  'electricalTiltDeg',
  'powerDbm',
  'pattern',
] satisfies ColumnField[];
/** In a list of masts, a larger tilt is a mistake or another angle. */
const MOST_TILT_DEG = 45;
const OMNI = /^(omni\w*|nd|non-?directional)$/i;
const DEGREE_MARK = /°|º|deg\w*/gi;
/** A megawatt, and a microwatt. */
const [MOST_POWER_DBM, LEAST_POWER_DBM] = [90, -30];
const ABOVE_MILLIWATT_DB: Record<string, number> = { mw: 0, w: 30, kw: 60, dbm: 0, dbw: 30 };

type MastField = (typeof FIELDS)[number];
type Sectors = Pick<Site, 'azimuthsDeg' | 'downtiltsDeg'>;
type MastFields = Pick<Site, 'azimuthsDeg' | 'downtiltsDeg' | 'powerDbm' | 'antenna'>;

function powerUnitIn(text: string): string | undefined {
  const words = text.replace(/([a-z]{3})([A-Z])/g, '$1 $2');
  return /(?<![a-z])(dbm|dbw|[mk]?w)(?:atts?)?[\s)\]]*$/i.exec(words)?.[1].toLowerCase();
}

function powerOf(value: unknown, column: string, hasDecimalCommas?: boolean): number | undefined {
  const unit = powerUnitIn(String(value)) ?? powerUnitIn(column) ?? 'dbm';
  const amount =
    numberOf(
      typeof value === 'string' ? value.replace(/\s*(dbm|dbw|[mk]?w(atts?)?)$/i, '') : value,
      hasDecimalCommas,
    ) ?? NaN;
  const powerDbm = (unit.startsWith('db') ? amount : toDb(amount)) + ABOVE_MILLIWATT_DB[unit];
  return powerDbm >= LEAST_POWER_DBM && powerDbm <= MOST_POWER_DBM ? Number(powerDbm.toFixed(3)) : undefined;
}

function anglesOf(value: unknown, mostDeg: number, hasDecimalCommas = false): number[] | undefined {
  const text = String(value).replace(DEGREE_MARK, ' ').replace(/[[\]]/g, '').trim();
  const hasLoneComma = hasDecimalCommas && !/,\d*,|, /.test(text);
  const angles = text
    .split(hasLoneComma ? /[\s;|/]+/ : /[\s;|/,]+/)
    .map((part) => numberOf(part.replace(',', '.')) ?? NaN);
  return angles.length <= MOST_SECTORS && angles.every((angle) => Math.abs(angle) <= mostDeg)
    ? angles
    : undefined;
}

/** Reads the antenna of each transmitter of a layer. */
export class MastColumns {
  readonly columns = new Map<MastField, string>();

  constructor(private readonly setting: LayerSetting) {
    const { layer, choices, label, report, patternNamed } = setting;
    const names = columnNames(layer);
    for (const field of FIELDS) {
      const column = findColumn(names, field, choices);
      if (column === undefined) continue;
      const values = layer.features
        .map(({ properties }) => properties[column])
        .filter((value) => !isEmpty(value));
      const isMeant = choices[field] !== undefined || /pattern/i.test(column);
      if (field === 'pattern' && !isMeant && !values.some((value) => patternNamed(String(value)))) continue;
      // "power" may as well say whether the site has mains.
      if (
        field !== 'pattern' &&
        !choices[field] &&
        !values.some((value) => /\d/.test(String(value)) || OMNI.test(String(value)))
      )
        continue;
      this.columns.set(field, column);
      if (
        field === 'powerDbm' &&
        !powerUnitIn(column) &&
        values.some((value) => numberOf(value) !== undefined)
      )
        report.add(
          'FLAGGED',
          'POWER_UNIT_ASSUMED',
          `${label}: the column "${column}" has no unit, and was read as dBm. If it is in watts, call it power_w.`,
        );
    }
  }

  read({ row, properties }: SourceFeature): MastFields {
    const { layer, label, report, patternNamed } = this.setting;
    const parsed = <Value>(
      field: MastField,
      parse: (value: unknown, column: string) => Value | undefined,
    ): Value | undefined => {
      const column = this.columns.get(field);
      if (column === undefined || isEmpty(properties[column])) return undefined;
      const value = parse(properties[column], column);
      const fault = field === 'pattern' ? 'names no imported pattern' : `cannot be read as ${field}`;
      if (value === undefined)
        report.add(
          'FLAGGED',
          'ANTENNA_VALUE_NOT_USED',
          `${label}, row ${row}: ${column} is "${cleanText(properties[column], 60)}", which ${fault}. The scenario's default holds there.`,
        );
      return value;
    };
    const azimuthsDeg = parsed('azimuthsDeg', (value) =>
      OMNI.test(String(value)) ? [] : anglesOf(value, 360, layer.hasDecimalCommas),
    );
    // One tilt for all sectors, or one for each.
    const tiltsOf = (value: unknown): number[] | undefined => {
      const angles = anglesOf(value, MOST_TILT_DEG, layer.hasDecimalCommas);
      if (angles && new Set(angles).size === 1) return angles.slice(0, 1);
      return angles?.length === azimuthsDeg?.length ? angles : undefined;
    };
    // With no azimuths, the sectors are the scenario's, and only a solve can tell whether the tilts match them.
    const listedDeg = parsed('downtiltsDeg', (value) => {
      const angles = anglesOf(value, 90, layer.hasDecimalCommas);
      return !azimuthsDeg || angles?.length === azimuthsDeg.length ? angles : undefined;
    });
    const [mechanicalDeg, electricalDeg] = [
      parsed('downtiltDeg', tiltsOf),
      parsed('electricalTiltDeg', tiltsOf),
    ];
    const powerDbm = parsed('powerDbm', (value, column) => powerOf(value, column, layer.hasDecimalCommas));
    const pattern = parsed('pattern', (value) => patternNamed(String(value)));
    // A measured pattern has its electrical tilt in it already.
    const parts = [listedDeg ?? mechanicalDeg, pattern ? undefined : electricalDeg].filter(
      (part) => part !== undefined,
    );
    const tiltsDeg = range(Math.max(0, ...parts.map(({ length }) => length))).map((sector) =>
      sumOf(parts, (part) => part[sector % part.length]),
    );
    const isListed = listedDeg !== undefined || tiltsDeg.length > 1;
    const downtiltDeg = isListed ? undefined : tiltsDeg.at(0);
    const antenna = {
      ...(azimuthsDeg?.length === 0 && { sectors: 1 }),
      ...(downtiltDeg !== undefined && { downtiltDeg }),
      ...(pattern && { pattern }),
    };
    return {
      ...(azimuthsDeg?.length && { azimuthsDeg }),
      ...(isListed && { downtiltsDeg: tiltsDeg }),
      ...(powerDbm !== undefined && { powerDbm }),
      ...(Object.keys(antenna).length > 0 && { antenna }),
    };
  }
}

/** Undefined if none of them has an azimuth, or if there are too many for one site. Tilts are listed if they differ. */
export function jointSectors(sites: readonly Site[]): Sectors | undefined {
  const sectors = sites.flatMap(({ azimuthsDeg = [], downtiltsDeg, antenna }) =>
    azimuthsDeg.map((azimuthDeg, sector) => ({
      azimuthDeg,
      tiltDeg: downtiltsDeg?.[sector] ?? antenna?.downtiltDeg,
    })),
  );
  const distinct = [...groupBy(sectors, ({ azimuthDeg }) => azimuthDeg).values()].map(([first]) => first);
  if (distinct.length === 0 || distinct.length > MOST_SECTORS) return undefined;
  const downtiltsDeg = distinct.flatMap(({ tiltDeg }) => tiltDeg ?? []);
  const isListed =
    downtiltsDeg.length === distinct.length &&
    (new Set(downtiltsDeg).size > 1 || sites.some((site) => site.downtiltsDeg));
  return { azimuthsDeg: distinct.map(({ azimuthDeg }) => azimuthDeg), ...(isListed && { downtiltsDeg }) };
}

/** A tilt for each sector replaces the one for all. */
export function withSectors({ downtiltsDeg, antenna, ...site }: Site, sectors: Sectors): Site {
  const own = { ...antenna };
  if (sectors.downtiltsDeg) delete own.downtiltDeg;
  return { ...site, ...sectors, ...(Object.keys(own).length > 0 && { antenna: own }) };
}

/** Many lists have a row for each sector. Rows with one id, one position and an azimuth each are one site. */
export function withSectorsJoined(all: readonly Sourced<Site>[], report: ReportBuilder): Sourced<Site>[] {
  const keyOf = (entry: Sourced<Site>): unknown =>
    entry.feature.azimuthsDeg ? JSON.stringify([entry.feature.id, entry.feature.x, entry.feature.y]) : entry;
  return [...groupBy(all, keyOf).values()].flatMap((rows) => {
    const sites = rows.map(({ feature }) => feature);
    const sectors = rows.length > 1 && jointSectors(sites);
    if (!sectors) return rows;
    const [{ feature, origin }] = rows;
    const restOf = ({
      heightM,
      powerDbm,
      antenna: { downtiltDeg, ...antenna } = {},
      ...site
    }: Site): string =>
      JSON.stringify([heightM, powerDbm, antenna, sectors.downtiltsDeg ?? site.downtiltsDeg ?? downtiltDeg]);
    const differ = new Set(sites.map(restOf)).size > 1;
    const caveat = differ
      ? " They differ in height, tilt, power or pattern, and the first row's hold for all."
      : '';
    const message = `${origin} and ${rows.length - 1} more are the sectors of "${feature.id}", at ${sectors.azimuthsDeg?.join('°, ')}°.${caveat}`;
    report.add(
      differ ? 'FLAGGED' : 'MERGED',
      differ ? 'SECTORS_DIFFER' : 'SECTORS_JOINED',
      message,
      [feature.id],
      [feature.x, feature.y],
    );
    return [{ ...rows[0], feature: withSectors(feature, sectors) }];
  });
}
