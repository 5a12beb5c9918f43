import type { AntennaPattern } from '../../planning/scenario/antenna-pattern.js';
import type { Site } from '../../planning/scenario/features.js';
import { parametersSchema, withDefaults } from '../../planning/scenario-schema.js';
import type { WrittenParameters } from '../../planning/scenario/parameters/index.js';
import { patched } from '../../planning/scenario/patch.js';
import type { PatternFile } from '../readers/antenna-pattern.js';
import { normalised } from './columns.js';
import type { ReportBuilder } from './report.js';

/** A pattern changes little within a band, which is about this wide. */
const BAND_RATIO = 1.25;

/** A later pattern replaces an earlier one of its name. */
export function mergedPatterns(patterns: readonly AntennaPattern[]): AntennaPattern[] {
  return [...new Map(patterns.map((pattern) => [pattern.name, pattern])).values()];
}

/** Finds the pattern that a mast list's cell means: by its name, its file, or the name inside that file. */
export function patternFinder(
  known: readonly AntennaPattern[],
  files: readonly PatternFile[],
): (text: string) => string | undefined {
  const names = new Map([
    ...files
      .toReversed()
      .flatMap(({ pattern, aliases }) => aliases.map((alias) => [normalised(alias), pattern.name] as const)),
    ...known.map(({ name }) => [normalised(name), name] as const),
  ]);
  return (text) =>
    names.get(normalised(text)) ?? names.get(normalised(text.replace(/^.*[\\/]|\.\w{2,4}$/g, '')));
}

/**
 * A lone new pattern that no site names becomes that of every station. `parameters` is null for an import into a
 * project, whose scenarios each have their own.
 */
export function withDefaultPattern(
  parameters: WrittenParameters | undefined | null,
  files: readonly PatternFile[],
  sites: readonly Site[],
  report: ReportBuilder,
): WrittenParameters | undefined {
  const { antenna, propagation } = withDefaults(parameters ?? undefined).radio;
  const named = new Set([antenna.pattern, ...sites.map((site) => site.antenna?.pattern)]);
  const spare = files.map(({ pattern }) => pattern).filter(({ name }) => !named.has(name));
  for (const { name, frequencyMHz } of parameters === null ? [] : files.map(({ pattern }) => pattern)) {
    if (frequencyMHz && Math.abs(Math.log(frequencyMHz / propagation.frequencyMHz)) > Math.log(BAND_RATIO))
      report.add(
        'FLAGGED',
        'PATTERN_FREQUENCY',
        `The pattern "${name}" is for ${frequencyMHz} MHz, and radio.propagation.frequencyMHz is ${propagation.frequencyMHz}.`,
      );
  }
  if (parameters === null || files.length > 1 || spare.length === 0) {
    for (const { name } of spare)
      report.add(
        'NOTED',
        'PATTERN_STORED',
        `The pattern "${name}" is stored. Name it in radio.antenna.pattern, or in a site's antenna.pattern, to use it.`,
      );
    return parameters ?? undefined;
  }
  const [{ name, gainDbi }] = spare;
  const gain =
    gainDbi === undefined
      ? 'It gives no gain, so radio.antennaGainDb stays'
      : `radio.antennaGainDb is its gain of ${gainDbi} dBi`;
  report.add(
    'NOTED',
    'PATTERN_APPLIED',
    `"${name}" is now radio.antenna.pattern, for every transmitter with none of its own. ${gain}.`,
  );
  return patched(parametersSchema, parameters, {
    radio: { antenna: { pattern: name }, ...(gainDbi !== undefined && { antennaGainDb: gainDbi }) },
  });
}
