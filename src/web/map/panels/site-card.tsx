import type { Geometry } from 'geojson';
import type { ReactNode } from 'react';
import { mutate } from '../../common/api';
import type { PanelProps } from '../data';
import { amount, distance, percent, words } from '../format';
import { useAction, useQuery } from '../hooks';
import { useOverlay } from '../overlay';
import { go, usePlace } from '../place';
import { Facts, Hint, Problems } from './parts';

interface Site {
  name: string | null;
  roles: string[];
  state: string | null;
  demandMbps: number | null;
  geometry: Geometry;
}

interface Station {
  serves: { demand: { siteId: string } }[];
  cells: { sector: number; azimuthDeg: number | null; load: number; trafficMbps: number }[];
  path: {
    lengthM: number;
    lossDb: number;
    marginDb: number;
    geometry: Geometry;
    port: { oltId: string; number: number };
    splitters: { ratio: number }[];
  } | null;
}

interface Demand {
  sinrDb: number | null;
  services: { sector: number | null; station: { siteId: string } }[];
  strongestInterferer: { stationId: string; sector: number } | null;
  unserved: { message: string } | null;
}

interface InPlan {
  station: Station | null;
  radio: { demand: Demand | null } | null;
}

const SITE_QUERY =
  'query ($id: ID!, $siteId: String!) { scenario(id: $id) { latestVersion { site(id: $siteId) { name roles state demandMbps geometry } } } }';
const PLAN_QUERY = `query ($id: ID!, $siteId: String!) { plan(id: $id) { station(siteId: $siteId) {
  serves { demand { siteId } } cells { sector azimuthDeg load trafficMbps }
  path { lengthM lossDb marginDb geometry port { oltId number } splitters { ratio } } }
  radio { demand(siteId: $siteId) { sinrDb services { sector station { siteId } }
    strongestInterferer { stationId sector } unserved { message } } } } }`;
const STATES = { REQUIRED: 'Pin', FORBIDDEN: 'Forbid', CANDIDATE: 'Leave open' };

const cellName = (id: string, sector: number | null): string =>
  sector === null ? id : `${id}, sector ${sector}`;

function demandFacts({
  services,
  sinrDb,
  strongestInterferer: interferer,
  unserved,
}: Demand): Record<string, string | null> {
  return {
    'Served by': services.map(({ station, sector }) => cellName(station.siteId, sector)).join('; '),
    SINR: sinrDb === null ? null : `${sinrDb.toFixed(1)} dB`,
    'Strongest interferer': interferer && cellName(interferer.stationId, interferer.sector),
    'Not served': unserved && unserved.message,
  };
}

function cellFacts({ cells }: Station): Record<string, string> {
  return Object.fromEntries(
    cells.map(({ sector, azimuthDeg, load, trafficMbps }) => [
      `Sector ${sector}${azimuthDeg === null ? '' : `, ${amount(azimuthDeg)}°`}`,
      `${percent(load)}, ${amount(Math.round(trafficMbps))} Mbit/s`,
    ]),
  );
}

export function SiteCard({ scenario, plan, canPlan, siteId }: PanelProps & { siteId: string }): ReactNode {
  const answer = useQuery<{ latestVersion: { site: Site | null } }>(SITE_QUERY, { id: scenario.id, siteId });
  const site = answer.data?.latestVersion.site;
  const inPlan = useQuery<InPlan>(PLAN_QUERY, plan && { id: plan.id, siteId }).data;
  const [station, demand] = [inPlan?.station, inPlan?.radio?.demand];
  const { run, isBusy, problems } = useAction();
  const path = station?.path;
  useOverlay('site', { path: [path?.geometry, site?.geometry].filter((geometry) => geometry !== undefined) });
  const state = site?.state ?? 'CANDIDATE';
  const { number } = scenario.latestVersion;
  const setState = (next: string): void =>
    run(async () => {
      await mutate('editScenario', 'Scenario', {
        scenarioId: scenario.id,
        expectedVersion: number,
        siteOverrides: [{ id: siteId, state: next }],
      });
      go({ view: 'solve' });
    });
  const { from } = usePlace();
  const sender = from && from !== siteId ? from : demand?.services[0]?.station.siteId;
  const hasRadio =
    scenario.latestVersion.model !== 'PON' && site?.roles.some((role) => !['OLT', 'SPLITTER'].includes(role));
  const isEquipment = site?.roles.some((role) => ['STATION', 'SPLITTER', 'RELAY', 'OLT'].includes(role));
  return (
    <section className="site card" aria-label="Site">
      <header>
        <h2>{site?.name ?? siteId}</h2>
        <button className="link" onClick={() => go({ site: undefined })}>
          Close
        </button>
      </header>
      {site === null && <Hint>The latest version has no such site.</Hint>}
      <Facts
        rows={{
          Role: site?.roles.map(words).join(', '),
          State: isEquipment && words(state),
          Demand: site?.demandMbps && `${amount(site.demandMbps)} Mbit/s`,
          ...(demand && demandFacts(demand)),
          'Demands served': station && new Set(station.serves.map((service) => service.demand.siteId)).size,
          ...(station && cellFacts(station)),
          'Fed from': path && `${path.port.oltId}, port ${path.port.number}`,
          Splitters: path?.splitters.map(({ ratio }) => `1:${ratio}`).join(' → '),
          'Path length': path && distance(path.lengthM),
          Loss: path && `${path.lossDb.toFixed(1)} dB`,
          Margin: path && `${path.marginDb.toFixed(1)} dB`,
        }}
      />
      {canPlan && isEquipment && (
        <div className="buttons">
          {Object.entries(STATES).map(
            ([next, label]) =>
              next !== state && (
                <button key={next} disabled={isBusy} onClick={() => setState(next)}>
                  {label}
                </button>
              ),
          )}
        </div>
      )}
      {hasRadio && (
        <div className="buttons">
          <button onClick={() => go({ view: 'radio', from: siteId, to: undefined })}>
            Radio path from here
          </button>
          {sender && (
            <button onClick={() => go({ view: 'radio', from: sender, to: siteId })}>
              Path from {sender}
            </button>
          )}
        </div>
      )}
      <Problems problems={problems ?? answer.problems} />
    </section>
  );
}
