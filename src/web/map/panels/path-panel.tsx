import type { ReactNode } from 'react';
import { graphql } from '../../common/graphql';
import type { PanelProps } from '../data';
import { amount, distance, level, percent } from '../format';
import { useQuery } from '../hooks';
import { useOverlay } from '../overlay';
import { go, usePlace } from '../place';
import { Facts, Form, Hint, Problems } from './parts';
import { PROFILE_POINT, ProfileChart } from './profile-chart';

const QUERY = graphql(
  `
    query ($id: ID!, $number: Int!, $from: String!, $to: String!) {
      scenario(id: $id) {
        version(number: $number) {
          sender: site(id: $from) {
            geometry
          }
          receiver: site(id: $to) {
            geometry
          }
          pathProfile(from: $from, to: $to) {
            distanceM
            bearingDeg
            powerDbm
            antennaGainDb
            antennaLossDb
            pathLossDb
            terrainLossDb
            isSurveyed
            shadowMarginDb
            receivedDbm
            snrDb
            rateMbps
            fresnelClearance
            notes
            profile {
              ...ProfilePoint
            }
          }
        }
      }
    }
  `,
  [PROFILE_POINT],
);

function clearanceText(clearance: number | null): string | null {
  if (clearance === null) return null;
  return clearance < 0
    ? 'The ground blocks the ray'
    : clearance >= 1
      ? 'Clear'
      : `${percent(clearance)} clear`;
}

export function PathPanel({ scenario, plan }: PanelProps): ReactNode {
  const { from, to } = usePlace();
  const { number } = plan?.version ?? scenario.latestVersion;
  const answer = useQuery(QUERY, from && to && { id: scenario.id, number, from, to });
  const found = answer.data?.version;
  const coordinates =
    found &&
    [found.sender, found.receiver].flatMap((site) =>
      site?.geometry.type === 'Point' ? [site.geometry.coordinates] : [],
    );
  useOverlay('radio', coordinates ? { radioPath: [{ type: 'LineString', coordinates }] } : {});
  const path = found?.pathProfile;
  return (
    <>
      <Form
        key={`${from} ${to}`}
        onSubmit={(form) => go({ from: form.get('from') as string, to: form.get('to') as string })}
      >
        <h2>A radio path in version {number}</h2>
        <label>
          From the site <input name="from" defaultValue={from} required />
        </label>
        <label>
          To the site <input name="to" defaultValue={to} required />
        </label>
        <button>Show the path</button>
      </Form>
      {!(from && to) && <Hint>You can also pick each end on the map, from its card.</Hint>}
      <Problems problems={answer.problems} />
      {path && (
        <>
          <ProfileChart points={path.profile} />
          <Facts
            rows={{
              Distance: `${distance(path.distanceM)}, at ${Math.round(path.bearingDeg)}°`,
              'Fresnel zone': clearanceText(path.fresnelClearance),
              Power: level(path.powerDbm, 'dBm'),
              'Antenna gain': level(path.antennaGainDb),
              'Loss off the main beam': level(path.antennaLossDb),
              [path.isSurveyed ? 'Path loss, as surveyed' : 'Path loss']: level(path.pathLossDb),
              'Of which terrain': level(path.terrainLossDb),
              'Shadow margin': level(path.shadowMarginDb),
              Received: level(path.receivedDbm, 'dBm') ?? 'No signal',
              SNR: level(path.snrDb),
              'Rate with no interference': `${amount(Math.round(path.rateMbps))} Mbit/s`,
            }}
          />
          {path.notes.map((note) => (
            <Hint key={note}>{note}</Hint>
          ))}
        </>
      )}
    </>
  );
}
