import { calibrate, type Calibration } from '../../planning/calibration/calibrate.js';
import { throwIfAny } from '../../planning/input-error.js';
import type { ScenarioFile } from '../../planning/scenario/scenario.js';
import { schemaProblems } from '../../planning/schema-problems.js';
import type { SourceFile } from '../source.js';
import { measurementOptionsSchema, type MeasurementOptions } from './measurement-options.js';
import { readDriveTest } from './measurements.js';
import { epsgNamed } from './options.js';

export async function calibrateFromFile(
  scenario: ScenarioFile,
  table: SourceFile,
  options: MeasurementOptions,
): Promise<Calibration> {
  throwIfAny(schemaProblems(measurementOptionsSchema, options, ['options']));
  const { measurements, notes } = await readDriveTest(table, scenario, {
    ...options,
    crs: epsgNamed(options.crs),
  });
  const { parameters, report } = calibrate(scenario, measurements, options.keepMargin);
  return { parameters, report: { ...report, notes: [...notes, ...report.notes] } };
}
