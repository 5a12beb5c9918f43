import { basename } from 'node:path';
import { calibrateFromFile } from '../formats/import/drive-test.js';
import type { MeasurementOptions } from '../formats/import/measurement-options.js';
import { calibrated } from '../planning/calibration/calibrate.js';
import type { CalibrationReport } from '../planning/calibration/report.js';
import { parseScenario } from '../planning/validate.js';
import { counted } from '../planning/wording.js';
import { printJson, readBytes, readJson, writeJson, writeText } from './files.js';

export interface CalibrateFlags extends Omit<MeasurementOptions, 'columns'> {
  column?: Record<string, string>;
  plot?: string;
  report?: string;
}

function reportText(report: CalibrationReport, keepsMargin = false): string {
  const error = ({ rmsDb, meanDb }: CalibrationReport['before']): string =>
    `${rmsDb} dB RMS, mean ${meanDb} dB`;
  return [
    `${counted(report.readings, 'reading')} in ${counted(report.samples, 'sample')}. Error on held-out areas of ${report.areaSizeM} m:`,
    `  before: ${error(report.before)}`,
    `  after:  ${error(report.after)}`,
    `Fitted: offsetDb ${report.offsetDb}, slopeDbPerDecade ${report.slopeDbPerDecade}, terrainWeight ${report.terrainWeight}.`,
    `${keepsMargin ? 'Proposed' : 'Set'}: shadowMarginDb ${report.shadowMarginDb}, which covers nine in ten held-out places.`,
    ...report.cells.map(
      ({ cell, offsetDb, samples }) =>
        `  Cell ${cell}: offset ${offsetDb} dB, from ${counted(samples, 'sample')}.`,
    ),
    ...report.notes.map((note) => `  Note: ${note}`),
  ]
    .map((line) => line.replace(/\p{Cc}/gu, ' '))
    .join('\n');
}

export async function calibrateCommand(
  path: string,
  tablePath: string,
  flags: CalibrateFlags,
): Promise<void> {
  const { column, plot, report: reportPath, ...options } = flags;
  const file = parseScenario(await readJson(path));
  const table = { name: basename(tablePath), bytes: await readBytes(tablePath) };
  const calibration = await calibrateFromFile(file, table, { ...options, columns: column });
  const { plotSvg, ...figures } = calibration.report;
  if (plot) await writeText(plot, plotSvg);
  if (reportPath) await writeJson(reportPath, figures);
  console.error(reportText(calibration.report, options.keepMargin));
  printJson(calibrated(file, calibration));
}
