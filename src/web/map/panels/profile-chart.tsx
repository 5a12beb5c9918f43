import type { FragmentOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql } from '../../common/graphql';
import { COLOURS } from '../canvas/looks';
import { distance } from '../format';

export const PROFILE_POINT = graphql(`
  fragment ProfilePoint on ProfilePoint {
    distanceM
    groundM
    bulgeM
    rayM
    fresnelRadiusM
  }
`);

type ProfilePoint = FragmentOf<typeof PROFILE_POINT>;

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [350, 200, 44, 342, 22, 180];

export function ProfileChart({ points }: { points: ProfilePoint[] }): ReactNode {
  const ground = ({ groundM, bulgeM }: ProfilePoint): number => groundM + bulgeM;
  const zoneTop = ({ rayM, fresnelRadiusM }: ProfilePoint): number => rayM + fresnelRadiusM;
  const zoneBottom = ({ rayM, fresnelRadiusM }: ProfilePoint): number => rayM - fresnelRadiusM;
  const heightsM = points.flatMap((point) => [ground(point), zoneTop(point), zoneBottom(point)]);
  const [lowestM, highestM] = [Math.min(...heightsM), Math.max(...heightsM)];
  const stepM =
    [2, 5, 10, 20, 50, 100, 200, 500, 1000].find((step) => 4 * step >= highestM - lowestM) ?? 2000;
  const [firstTick, lastTick] = [Math.ceil(lowestM / stepM) - 1, Math.ceil(highestM / stepM)];
  const ends = [points[0], points[points.length - 1]];
  const x = ({ distanceM }: ProfilePoint): number =>
    LEFT + ((RIGHT - LEFT) * distanceM) / (ends[1].distanceM || 1);
  const y = (heightM: number): number =>
    BOTTOM - ((BOTTOM - TOP) * (heightM / stepM - firstTick)) / (lastTick - firstTick);
  const along = (some: ProfilePoint[], heightOf: (point: ProfilePoint) => number): string =>
    some.map((point) => `${x(point).toFixed(1)} ${y(heightOf(point)).toFixed(1)}`).join('L');
  const ticksM = Array.from({ length: lastTick - firstTick + 1 }, (_, index) => (firstTick + index) * stepM);
  return (
    <svg
      className="chart"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label="The ground, the ray and the Fresnel zone"
    >
      {ticksM.map((heightM) => (
        <g key={heightM}>
          <path d={`M${LEFT} ${y(heightM)}H${RIGHT}`} stroke="#e3e7eb" />
          <text x={LEFT - 4} y={y(heightM) + 4} textAnchor="end">
            {heightM} m
          </text>
        </g>
      ))}
      <path d={`M${along(points, ground)}V${BOTTOM}H${LEFT}ZM${LEFT} 4h18v9h-18Z`} fill="#c9b998" />
      <path
        d={`M${along(points, zoneTop)}L${along(points.toReversed(), zoneBottom)}ZM${LEFT + 145} 4h18v9h-18Z`}
        fill={COLOURS.sky}
        opacity={0.45}
      />
      <path
        d={`M${along(ends, ({ rayM }) => rayM)}M${LEFT + 80} 9h18`}
        stroke={COLOURS.blue}
        strokeWidth={1.5}
      />
      {ends.map((end, index) => (
        <path
          key={index}
          d={`M${x(end)} ${y(end.groundM)}V${y(end.rayM)}`}
          stroke={COLOURS.ink}
          strokeWidth={2}
        />
      ))}
      {Object.entries({ Ground: 22, Ray: 102, 'First Fresnel zone': 167 }).map(([label, offset]) => (
        <text key={label} x={LEFT + offset} y={13}>
          {label}
        </text>
      ))}
      <text x={LEFT} y={HEIGHT - 5}>
        0
      </text>
      <text x={RIGHT} y={HEIGHT - 5} textAnchor="end">
        {distance(ends[1].distanceM)}
      </text>
    </svg>
  );
}
