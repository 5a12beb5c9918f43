import type { ReactNode } from 'react';
import type { PanelProps } from '../data';
import { amount, distance } from '../format';
import { useQuery } from '../hooks';
import { go, usePlace } from '../place';
import { Hint, Problems } from './parts';

/** Each stage loses at least 3 dB, so no optical class allows more. */
const MOST_STAGES = 14;

interface TreeNode {
  siteId: string;
  /** A splitter has `link` and a station `feed`, since GraphQL cannot merge two fields of different types. */
  link?: { lengthM: number };
  feed?: { lengthM: number };
  ratio?: number;
  children?: TreeNode[];
  path?: { lossDb: number };
}

interface Tree {
  pon: {
    nearFarM: number;
    olts: { siteId: string; ports: { number: number; trafficMbps: number; child: TreeNode }[] }[];
  } | null;
}

function nodeSelection(stagesLeft: number): string {
  const station = '... on Station { siteId feed: link { lengthM } path { lossDb } }';
  return stagesLeft === 0
    ? station
    : `${station} ... on Splitter { siteId ratio link { lengthM } children { ${nodeSelection(stagesLeft - 1)} } }`;
}

const TREE_QUERY = `query ($id: ID!) { plan(id: $id) { pon { nearFarM olts { siteId ports { number trafficMbps child { ${nodeSelection(MOST_STAGES)} } } } } } }`;

function Branch({ node, selected }: { node: TreeNode; selected: string | undefined }): ReactNode {
  return (
    <li>
      <button
        className={node.children ? 'splitter' : 'station'}
        aria-current={node.siteId === selected}
        onClick={() => go({ site: node.siteId })}
      >
        <b>{node.ratio && `1:${node.ratio}`}</b> <span>{node.siteId}</span>
        <small>
          {distance((node.link ?? node.feed)?.lengthM ?? 0)}
          {node.path && `, ${node.path.lossDb.toFixed(1)} dB`}
        </small>
      </button>
      {node.children && (
        <ul>
          {node.children.map((child, index) => (
            <Branch key={index} node={child} selected={selected} />
          ))}
        </ul>
      )}
    </li>
  );
}

export function TreePanel({ plan }: PanelProps): ReactNode {
  const { site } = usePlace();
  const { data, problems, isLoading } = useQuery<Tree>(TREE_QUERY, plan && { id: plan.id });
  if (problems) return <Problems problems={problems} />;
  if (!data?.pon)
    return <Hint>{isLoading ? 'Loading…' : 'There is no fiber tree yet. Find a plan under Solve.'}</Hint>;
  return (
    <>
      <Hint>
        Each line gives the fiber from the node above, and a station's loss from the OLT. The near-far spread
        is {distance(data.pon.nearFarM)}.
      </Hint>
      {data.pon.olts.flatMap(({ siteId, ports }) =>
        ports.map(({ number, trafficMbps, child }) => (
          <div key={`${siteId} ${number}`} className="tree">
            <h3>
              ■ {siteId}, port {number} <small>{amount(trafficMbps)} Mbit/s</small>
            </h3>
            <ul>
              <Branch node={child} selected={site} />
            </ul>
          </div>
        )),
      )}
    </>
  );
}
