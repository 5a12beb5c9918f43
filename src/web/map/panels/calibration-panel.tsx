import { useState, type ReactNode } from 'react';
import { upload } from '../../common/api';
import type { PanelProps } from '../data';
import { amount, signed } from '../format';
import { useAction } from '../hooks';
import { calibrate } from '../mutations';
import { Facts, Form, Hint, Problems } from './parts';

const KINDS = { pathLossDb: 'Path loss, dB', receivedDbm: 'Received power, dBm', rsrpDbm: 'RSRP, dBm' };

type Input = Parameters<typeof calibrate>[0];
type Calibration = Awaited<ReturnType<typeof calibrate>>;

function Report({ report }: Pick<Calibration, 'report'>): ReactNode {
  return (
    <>
      <img
        src={`data:image/svg+xml,${encodeURIComponent(report.plotSvg)}`}
        alt="Measured against predicted loss"
        width="100%"
      />
      <Facts
        rows={{
          'Held-out error': `${amount(report.before.rmsDb)} → ${amount(report.after.rmsDb)} dB`,
          Samples: amount(report.samples),
          Offset: `${signed(report.offsetDb)} dB`,
          Slope: `${signed(report.slopeDbPerDecade)} dB a decade`,
          'Terrain weight': amount(report.terrainWeight),
          'Proposed shadow margin': `${amount(report.shadowMarginDb)} dB`,
          ...Object.fromEntries(
            report.cells.map(({ cell, offsetDb }) => [`Cell ${cell}`, `${signed(offsetDb)} dB`]),
          ),
        }}
      />
      <ul className="notes">
        {report.notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
      </ul>
    </>
  );
}

/** The fit is shown first, and stored only when the planner takes it. */
export function CalibrationPanel({ scenario }: PanelProps): ReactNode {
  const { run, isBusy, problems } = useAction();
  const [fit, setFit] = useState<{ input: Input; result: Calibration; isStored: boolean }>();
  const fitTo = async (input: Input, isStored: boolean): Promise<void> => {
    setFit(undefined);
    setFit({ input, result: await calibrate({ ...input, dryRun: !isStored }), isStored });
  };
  const start = (form: FormData): void =>
    run(async () => {
      const written = (name: string): string | undefined => (form.get(name) as string).trim() || undefined;
      const columns = { station: written('station'), [form.get('kind') as string]: written('reading') };
      const options = { columns, keepMargin: !form.has('setsMargin') };
      const uploadId = await upload(form.get('table') as File);
      await fitTo(
        { scenarioId: scenario.id, expectedVersion: scenario.latestVersion.number, uploadId, options },
        false,
      );
    });
  return (
    <Form onSubmit={start}>
      <h2>Calibrate to a drive test</h2>
      <Hint>A table with a station, a position, and a path loss or a received power in each row.</Hint>
      <input name="table" type="file" required aria-label="Drive test" />
      <label>
        Column of stations <input name="station" placeholder="Guess" />
      </label>
      <label>
        Column of readings <input name="reading" placeholder="Guess" />
      </label>
      <label>
        A named column holds
        <select name="kind">
          {Object.entries(KINDS).map(([kind, label]) => (
            <option key={kind} value={kind}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <label>
        Take the proposed shadow margin <input name="setsMargin" type="checkbox" defaultChecked />
      </label>
      <button disabled={isBusy}>{isBusy ? 'Fitting…' : 'Fit'}</button>
      <Problems problems={problems} />
      {fit && <Report report={fit.result.report} />}
      {fit?.isStored && (
        <p role="status">
          Version {fit.result.scenario.latestVersion.number} has this fit. Solve it for a new plan.
        </p>
      )}
      {fit?.isStored === false && (
        <button
          type="button"
          className="primary"
          disabled={isBusy}
          onClick={() => run(() => fitTo(fit.input, true))}
        >
          Keep as a new version
        </button>
      )}
    </Form>
  );
}
