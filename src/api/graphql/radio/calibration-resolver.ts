import { Arg, Ctx, InputType, Mutation, ObjectType, Resolver } from 'type-graphql';
import {
  measurementOptionsSchema,
  type MeasurementOptions,
} from '../../../formats/import/measurement-options.js';
import { calibrateScenario } from '../../../jobs/calibration.js';
import { calibrationReportSchema, type CalibrationReport } from '../../../planning/calibration/report.js';
import { resultOf } from '../common/failure.js';
import { Flag, Id, NULLABLE, Typed, Whole } from '../common/fields.js';
import { classFrom } from '../common/from-schema.js';
import { deeplyGiven } from '../common/inputs.js';
import type { Context } from '../context.js';
import { ScenarioView } from '../scenarios/scenario-view.js';

const OptionsInput = classFrom(
  measurementOptionsSchema,
  'CalibrationOptionsInput',
  'input',
  'How to read and use a drive test.',
);
const ReportType = classFrom(
  calibrationReportSchema,
  'CalibrationReport',
  'output',
  'The fit, and its error on areas that were held out of it.',
);

@InputType({ description: "A drive test to fit a scenario's propagation to." })
class CalibrateInput {
  @Id('The scenario.') scenarioId!: string;
  @Whole('The number of its latest version. If it is stale, the fit fails with CONFLICT.')
  expectedVersion!: number;
  @Id('The id that POST /uploads returned for the table.') uploadId!: string;
  @Flag('Gives the report, and stores nothing.', { defaultValue: false }) dryRun!: boolean;
  @Typed(() => OptionsInput, 'How to read and use it.', NULLABLE) options?: MeasurementOptions;
}

@ObjectType({ description: 'A scenario fitted to a drive test.' })
class Calibration {
  @Typed(() => ReportType, 'The fit and its error.') report!: CalibrationReport;
  @Typed(() => ScenarioView, 'The scenario. Unless this was a dry run, its latest version has the fit.')
  scenario!: ScenarioView;
}

const CalibrationResult = resultOf('Calibration', () => Calibration);

@Resolver()
export class CalibrationResolver {
  @Mutation(() => CalibrationResult, {
    description: 'Fits offset, slope and terrain weight to a drive test, as the next version.',
  })
  async calibrate(
    @Arg('input', () => CalibrateInput) input: CalibrateInput,
    @Ctx() { backend, lookup, caller }: Context,
  ): Promise<Calibration> {
    const { report, scenario } = await calibrateScenario(
      backend,
      await lookup.requireScenario(input.scenarioId),
      deeplyGiven(input),
      caller.name,
    );
    return Object.assign(new Calibration(), { report, scenario: new ScenarioView(scenario) });
  }
}
