import type { FragmentOf } from 'gql.tada';
import type { ReactNode } from 'react';
import { graphql, type DataOf } from '../../common/graphql';
import type { PanelProps } from '../data';
import { amount, distance } from '../format';
import { useQuery } from '../hooks';
import { go, usePlace } from '../place';
import { Hint, Problems } from './parts';

const NODE = graphql(`
  fragment TreeNode on PonNode {
    __typename
    ... on Splitter {
      siteId
    }
    ... on Station {
      siteId
      link {
        lengthM
      }
      path {
        lossDb
      }
    }
  }
`);

const TREE_QUERY = graphql(
  `
    query ($id: ID!) {
      plan(id: $id) {
        pon {
          nearFarM
          olts {
            siteId
            ports {
              number
              trafficMbps
              child {
                ...TreeNode
              }
            }
          }
          splitters(first: 1000) {
            totalCount
            nodes {
              siteId
              ratio
              link {
                lengthM
              }
              children {
                ...TreeNode
              }
            }
          }
        }
      }
    }
  `,
  [NODE],
);

type Splitter = NonNullable<DataOf<typeof TREE_QUERY>['pon']>['splitters']['nodes'][number];

function Branch({
  node,
  splitters,
  selected,
}: {
  node: FragmentOf<typeof NODE>;
  splitters: Map<string, Splitter>;
  selected: string | undefined;
}): ReactNode {
  const [station, splitter] =
    node.__typename === 'Station' ? [node, undefined] : [undefined, splitters.get(node.siteId)];
  const link = station?.link ?? splitter?.link;
  return (
    <li>
      <button
        className={station ? 'station' : 'splitter'}
        aria-current={node.siteId === selected}
        onClick={() => go({ site: node.siteId })}
      >
        <b>{splitter && `1:${splitter.ratio}`}</b> <span>{node.siteId}</span>
        <small>
          {link && distance(link.lengthM)}
          {station?.path && `, ${station.path.lossDb.toFixed(1)} dB`}
        </small>
      </button>
      {splitter && (
        <ul>
          {splitter.children.map((child, index) => (
            <Branch key={index} node={child} splitters={splitters} selected={selected} />
          ))}
        </ul>
      )}
    </li>
  );
}

export function TreePanel({ plan }: PanelProps): ReactNode {
  const { site } = usePlace();
  const { data, problems, isLoading } = useQuery(TREE_QUERY, plan && { id: plan.id });
  if (problems) return <Problems problems={problems} />;
  if (!data?.pon)
    return <Hint>{isLoading ? 'Loading…' : 'There is no fiber tree yet. Find a plan under Solve.'}</Hint>;
  const splitters = new Map(data.pon.splitters.nodes.map((splitter) => [splitter.siteId, splitter]));
  return (
    <>
      {splitters.size < data.pon.splitters.totalCount && (
        <Hint>Only the first {splitters.size} splitters are opened here. The report has all.</Hint>
      )}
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
              <Branch node={child} splitters={splitters} selected={site} />
            </ul>
          </div>
        )),
      )}
    </>
  );
}
