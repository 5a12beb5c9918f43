import type { ReactNode } from 'react';
import { ApiError, authorization, mutate } from '../../common/api';
import type { PanelProps, Plan } from '../data';
import { amount, percent, words } from '../format';
import { useAction } from '../hooks';
import { useOverlay } from '../overlay';
import { go, usePlace } from '../place';
import { Facts, Hint, Problems } from './parts';

const EXPORTS = {
  geoJson: 'GeoJSON',
  geoPackage: 'GeoPackage',
  kml: 'KML',
  ofds: 'OFDS',
  billCsv: 'Bill CSV',
  billXlsx: 'Bill XLSX',
};

function objectiveName({ model, version: { parameters } }: Plan): string {
  const names: Record<string, string> = {
    MOST_POINTS: 'Points served',
    MOST_WEIGHT: 'Weight served',
    MOST_CAPACITY: 'Capacity, Mbit/s',
    MOST_HEADROOM: 'Headroom',
  };
  const goal = { COVERAGE: parameters.coverage.goal, RELAY_CAPACITY: parameters.relayCapacity.goal }[model];
  return names[goal as string] ?? 'Cost';
}

function radioFacts({ radio, traffic, version }: Plan): Record<string, string | number> {
  if (!radio || !traffic) return {};
  const { askedMbps, servedMbps } = traffic;
  const fullest = radio.bandwidthUsedMHz / Number(version.parameters.radio.bandwidthMHz);
  return {
    'Traffic asked for': `${amount(askedMbps)} Mbit/s`,
    'Traffic served': `${amount(servedMbps)} Mbit/s (${percent(askedMbps > 0 ? servedMbps / askedMbps : 1, 1)})`,
    Covered: percent(radio.coverageRatio, 1),
    ...(radio.cells.totalCount > 0
      ? { Cells: radio.cells.totalCount, 'Fullest cell': percent(fullest) }
      : { 'Band in use': `${amount(radio.bandwidthUsedMHz)} MHz` }),
  };
}

/** A plain link could not carry the token. */
async function download(url: string): Promise<void> {
  const response = await fetch(url, { headers: authorization() });
  if (!response.ok)
    throw new ApiError([
      { code: 'EXPORT', message: ((await response.json()) as { description: string }).description },
    ]);
  const href = URL.createObjectURL(await response.blob());
  Object.assign(document.createElement('a'), {
    href,
    download: `plan${url.slice(url.indexOf('.', url.lastIndexOf('/')))}`,
  }).click();
  setTimeout(() => URL.revokeObjectURL(href));
}

function CostBars({ costs }: { costs: Plan['costBreakdown'] }): ReactNode {
  const most = Math.max(1e-9, ...costs.map(({ cost }) => cost));
  return (
    <table aria-label="Cost breakdown">
      <tbody>
        {costs.map(({ category, cost }) => (
          <tr key={category}>
            <th>{words(category)}</th>
            <td className="bar">
              <div style={{ width: `${(100 * cost) / most}%` }} />
            </td>
            <td>{amount(cost)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function PlanPanel({ scenario, plan, canPlan }: PanelProps): ReactNode {
  const { site = '' } = usePlace();
  const { run, isBusy, problems } = useAction();
  useOverlay('findings', {
    problems: plan?.findings.flatMap(({ sites }) => sites.nodes.map(({ geometry }) => geometry)),
  });
  if (!plan)
    return <Hint>{scenario.latestPlan ? 'Loading…' : 'There is no plan yet. Find one under Solve.'}</Hint>;
  if (plan.objective === null) {
    return (
      <>
        <h2>{plan.status === 'INFEASIBLE' ? 'No plan exists' : 'No plan was found'}</h2>
        <Problems problems={plan.findings.map(({ message }) => ({ code: 'FINDING', message }))} />
        <button onClick={() => go({ view: 'solve' })}>Change the parameters</button>
      </>
    );
  }
  const signalTiff = plan.signalMaps?.geoTiff;
  const markBuilt = (): void =>
    run(async () => {
      await mutate('markBuilt', 'Scenario', {
        planId: plan.id,
        expectedVersion: scenario.latestVersion.number,
      });
      go({ view: 'solve' });
    });
  const equipment = [...plan.stations.nodes, ...plan.relays.nodes];
  return (
    <>
      <h2 className="headline">
        <small>{objectiveName(plan)}</small> {amount(plan.objective)}
      </h2>
      <Facts
        rows={{
          Quality: plan.status === 'OPTIMAL' ? 'Checked, proven optimal' : 'Checked',
          'No plan can beat':
            plan.status !== 'OPTIMAL' &&
            plan.bound !== null &&
            `${amount(plan.bound)} (gap ${percent(plan.gap ?? 0, 1)})`,
          Stations: plan.stations.totalCount,
          Relays: plan.relays.totalCount,
          ...radioFacts(plan),
        }}
      />
      <CostBars costs={plan.costBreakdown.filter(({ cost }) => cost > 0)} />
      <ul className="notes">
        {[plan.headroom, ...plan.warnings].map((note, index) => note && <li key={index}>{note.message}</li>)}
      </ul>
      <label>
        Inspect a site
        <select value={site} onChange={({ target }) => go({ site: target.value })}>
          <option value="">Or click the map</option>
          {equipment.map(({ siteId }) => (
            <option key={siteId}>{siteId}</option>
          ))}
        </select>
      </label>
      <h3>Export</h3>
      <div className="buttons">
        {Object.entries(EXPORTS).map(([key, label]) => (
          <button key={key} disabled={isBusy} onClick={() => run(() => download(plan.exports[key]))}>
            {label}
          </button>
        ))}
        {signalTiff && (
          <button disabled={isBusy} onClick={() => run(() => download(signalTiff))}>
            Signal GeoTIFF
          </button>
        )}
      </div>
      <label>
        OGC API for QGIS <input readOnly value={plan.gis.ogc} onFocus={({ target }) => target.select()} />
      </label>
      {canPlan && (
        <button disabled={isBusy} onClick={markBuilt}>
          Mark as built
        </button>
      )}
      <Problems problems={problems} />
    </>
  );
}
