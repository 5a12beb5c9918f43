import { groupBy, maxOf, minOf, range, sortedBy, sumOf } from '../collections.js';
import { InputError } from '../input-error.js';
import { Instance } from '../instance.js';
import { parametersSchema, resolveScenario } from '../scenario-schema.js';
import type { WrittenParameters } from '../scenario/parameters/index.js';
import { patched } from '../scenario/patch.js';
import type { ScenarioFile } from '../scenario/scenario.js';
import { Random } from '../search/random.js';
import { counted, listed } from '../wording.js';
import { excessDb, fitted, meansByGroup, type Fit, type Terms } from './fit.js';
import { calibrationPlot, type PlottedPoint } from './plot.js';
import type { CalibrationReport } from './report.js';
import { BIN_M, NEAREST_M, samplesOf, type Measurement, type Sample } from './samples.js';
import { STRAY_DB, straysAmong } from './strays.js';

const FOLDS = 5;
const LEAST_SAMPLES = 20;
/** Shadowing is alike within about 50 m, so smaller areas would be scored on their neighbours' readings. */
const LEAST_AREA_M = 50;
const AREAS_A_SIDE = 8;
const COVERED_SHARE = 0.9;
/** However the readings lie, loss must still rise by this much with each tenfold of distance. */
const LEAST_TOTAL_SLOPE_DB = 10;

export interface Calibration {
  /** What to set in the scenario. */
  parameters: WrittenParameters;
  report: CalibrationReport;
}

const rounded = (value: number): number => Number(value.toFixed(2)) + 0;

const withParameters = (file: ScenarioFile, changes: WrittenParameters): ScenarioFile => ({
  ...file,
  parameters: patched(parametersSchema, file.parameters, changes),
});

export function calibrated(file: ScenarioFile, { parameters }: Calibration): ScenarioFile {
  return withParameters(file, parameters);
}

/** The samples of each fold. Whole areas go together, in an order that is fixed but has no pattern on the map. */
function foldsOf(samples: readonly Sample[]): { folds: Sample[][]; areaSizeM: number } {
  const extentM = (axis: number): number =>
    maxOf(samples, ({ flat }) => flat[axis]) - minOf(samples, ({ flat }) => flat[axis]);
  const areaSizeM = Math.max(
    LEAST_AREA_M,
    Math.round(Math.max(extentM(0), extentM(1)) / AREAS_A_SIDE / 10) * 10,
  );
  const byArea = groupBy(samples, ({ flat }) => flat.map((metres) => Math.floor(metres / areaSizeM)).join());
  const areas = new Random(1).shuffle([...byArea.keys()].sort());
  const folds = range(FOLDS).map((fold) =>
    areas.flatMap((area, index) => (index % FOLDS === fold ? (byArea.get(area) ?? []) : [])),
  );
  return { folds, areaSizeM };
}

/** Each fold is predicted from the others. Cells of unknown power get their offsets before the fit as well. */
function heldOut(
  folds: Sample[][],
  former: Terms & { offsetDb: number },
  fit: (samples: Sample[]) => Fit,
): PlottedPoint[] {
  return folds.flatMap((fold) => {
    const others = folds.filter((other) => other !== fold).flat();
    const [after, levelsBefore] = [fit(others), meansByGroup(others, (sample) => excessDb(sample, former))];
    return fold.flatMap((sample) => {
      const levelDb = after.levelDb.get(sample.group);
      if (levelDb === undefined) return [];
      const levelBeforeDb =
        sample.group === null ? former.offsetDb : (levelsBefore.get(sample.group) as number);
      const measuredDb = sample.lossDb - (sample.group === null ? 0 : levelBeforeDb - former.offsetDb);
      const [beforeDb, afterDb] = [
        excessDb(sample, former) - levelBeforeDb,
        excessDb(sample, after) - levelDb,
      ];
      return [{ measuredDb, beforeDb: measuredDb - beforeDb, afterDb: measuredDb - afterDb }];
    });
  });
}

function errorOf(points: readonly PlottedPoint[], key: 'beforeDb' | 'afterDb'): CalibrationReport['before'] {
  const mean = (power: number): number =>
    sumOf(points, (point) => (point.measuredDb - point[key]) ** power) / points.length;
  return { rmsDb: rounded(Math.sqrt(mean(2))), meanDb: rounded(mean(1)) };
}

/** The offset, and a note where the readings cannot give it. */
function offsetOf(
  samples: readonly Sample[],
  fit: Fit,
  former: Terms & { offsetDb: number },
  isRsrp: boolean,
): [number, string?] {
  const knownDb = fit.levelDb.get(null);
  if (knownDb !== undefined) return [knownDb];
  const mean = (value: (sample: Sample) => number): number => sumOf(samples, value) / samples.length;
  if (!isRsrp) {
    const note =
      'No cell has a known power, so the offset takes them to send stationPowerDbm on average. Give the sites their powerDbm to be sure.';
    return [mean((sample) => excessDb(sample, fit)), note];
  }
  const note =
    "RSRP with no reference power cannot tell a weak cell from a lossy path, so the mean loss over the measured places stays as it was. Add a column powerDbm with each cell's reference signal power to fit it.";
  return [former.offsetDb + mean((sample) => excessDb(sample, fit) - excessDb(sample, former)), note];
}

function modelSlopeDb({ linkModel, sites }: Instance, stationId: string): number {
  const station = sites.find(({ id }) => id === stationId) as (typeof sites)[number];
  const path = linkModel.path(station, { id: '', roles: ['TEST_POINT'], x: station.x, y: station.y });
  const [nearDb, farDb] = [100, 1000].map((distanceM) => linkModel.paths.levelLossDb({ ...path, distanceM }));
  return farDb - nearDb;
}

const refused = (message: string): InputError => new InputError({ code: 'TOO_FEW_MEASUREMENTS', message });

/** Fits the scenario's propagation to a drive test. With `keepsMargin`, shadowMarginDb is only proposed. */
export function calibrate(
  file: ScenarioFile,
  measurements: readonly Measurement[],
  keepsMargin = false,
): Calibration {
  const former = resolveScenario(file).parameters.radio.propagation;
  if (former.model === 'LINKS_ONLY')
    throw new InputError({
      code: 'INVALID_VALUE',
      message: 'LINKS_ONLY has no model to calibrate. Choose a propagation model first.',
    });
  if (measurements.length === 0) throw refused('The table has no measurements.');
  const plain = new Instance(
    resolveScenario(withParameters(file, { radio: { propagation: { offsetDb: 0, slopeDbPerDecade: 0 } } })),
  );
  const { samples: all, tooNear } = samplesOf(plain, measurements);
  const strays = straysAmong(all);
  const samples = all.filter((sample) => !strays.has(sample));
  const leastSlopeDb = Math.min(0, LEAST_TOTAL_SLOPE_DB - modelSlopeDb(plain, measurements[0].stationId));
  const fitTo = (some: readonly Sample[]): Fit => fitted(some, former, leastSlopeDb);
  const { folds, areaSizeM } = foldsOf(samples);
  const points = heldOut(folds, former, fitTo);
  if (points.length < LEAST_SAMPLES)
    throw refused(
      `Only ${counted(points.length, 'place')} can be held out, and ${LEAST_SAMPLES} are needed. Measure over a wider area: readings within ${BIN_M} m count as one.`,
    );

  const fit = fitTo(samples);
  const [offsetDb, levelNote] = offsetOf(samples, fit, former, measurements[0].kind === 'rsrpDbm');
  const errorsDb = sortedBy(
    points.map(({ measuredDb, afterDb }) => measuredDb - afterDb),
    Number,
  );
  const shadowMarginDb = Math.max(
    0,
    Math.ceil(10 * errorsDb[Math.floor(COVERED_SHARE * errorsDb.length)]) / 10,
  );
  const propagation = {
    offsetDb: rounded(offsetDb),
    slopeDbPerDecade: rounded(fit.slopeDbPerDecade),
    terrainWeight: rounded(fit.terrainWeight),
  };
  const [before, after] = [errorOf(points, 'beforeDb'), errorOf(points, 'afterDb')];
  const [nearestM, farthestM] = [minOf, maxOf].map((end) =>
    Math.round(end(samples, ({ distanceM }) => distanceM)),
  );
  const offTerrain = samples.filter(({ isOffTerrain }) => isOffTerrain).length;
  const notes = [
    `The readings are ${nearestM} to ${farthestM} m from their masts. Beyond that, the fit is a guess.`,
    tooNear > 0 && `${counted(tooNear, 'reading')} within ${NEAREST_M} m of their mast were left out.`,
    points.length < samples.length &&
      `${counted(samples.length - points.length, 'sample')} could not be scored, as their cells were heard in no other area.`,
    offTerrain > 0 &&
      `The terrain has no height for ${counted(offTerrain, 'sample')}, so the ground is taken as level there.`,
    strays.size > 0 &&
      `${counted(strays.size, 'sample')} of ${listed([...new Set([...strays].map(({ stationId }) => stationId))])}, from ${Math.round(minOf([...strays], ({ distanceM }) => distanceM))} m away and beyond, were left out of the fit and the errors. They are over ${STRAY_DB} dB stronger than the nearer ones allow, as from another cell with the same id.`,
    levelNote,
    !fit.isSlopeFitted &&
      'The readings are all about equally far from their masts, so the slope stays as it was.',
    fit.slopeDbPerDecade === leastSlopeDb &&
      leastSlopeDb < 0 &&
      `Loss hardly rises with distance in the readings. The slope was held to ${LEAST_TOTAL_SLOPE_DB} dB a decade in all.`,
    !fit.isTerrainFitted &&
      `${file.terrain ? 'The ground hides too few of the readings' : 'The scenario has no terrain'}, so terrainWeight stays as it was.`,
    after.rmsDb > before.rmsDb && 'The fit predicts no better than the parameters did before.',
  ];
  return {
    parameters: { radio: { propagation, ...(!keepsMargin && { shadowMarginDb }) } },
    report: {
      readings: sumOf(samples, ({ readings }) => readings),
      samples: samples.length,
      areaSizeM,
      before,
      after,
      ...propagation,
      shadowMarginDb,
      cells: [...groupBy(samples, ({ group }) => group)].flatMap(([cell, own]) =>
        cell === null
          ? []
          : [{ cell, offsetDb: rounded(offsetDb - (fit.levelDb.get(cell) as number)), samples: own.length }],
      ),
      notes: notes.filter((note) => typeof note === 'string'),
      plotSvg: calibrationPlot(points, [before.rmsDb, after.rmsDb]),
    },
  };
}
