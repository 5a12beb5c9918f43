import type { Geometry } from 'geojson';
import { useEffect, useState, type ReactNode } from 'react';
import { graphql } from '../../common/graphql';
import { useKey, useQuery } from '../hooks';
import { useOverlay } from '../overlay';
import { Problems } from '../panels/parts';
import { go } from '../place';

const TYPING_PAUSE_MS = 200;
const MOST_STREETS = 6;

const SEARCH_QUERY = graphql(`
  query ($id: ID!, $number: Int!, $text: String!) {
    scenario(id: $id) {
      version(number: $number) {
        sites(search: $text, first: 6) {
          nodes {
            id
            name
            geometry
          }
        }
        ducts(search: $text, first: 200) {
          nodes {
            id
            name
            geometry
          }
        }
      }
    }
  }
`);

/** Finds the sites and streets of a version by their names and ids. */
export function Search({ scenarioId, number }: { scenarioId: string; number: number }): ReactNode {
  const [typed, setTyped] = useState('');
  const [text, setText] = useState('');
  const [focus, setFocus] = useState<Geometry[]>();
  useEffect(() => {
    const timer = setTimeout(() => setText(typed.trim()), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const { data, problems, isLoading } = useQuery(SEARCH_QUERY, text && { id: scenarioId, number, text });
  useOverlay('search', focus ? { focus, found: focus.filter(({ type }) => type !== 'Point') } : {});
  const show = (geometries: Geometry[] | undefined): void => {
    setFocus(geometries);
    setTyped('');
  };
  useKey(({ key }) => key === 'Escape' && show(undefined));
  const [sites, ducts] = [data?.version?.sites.nodes ?? [], data?.version?.ducts.nodes ?? []];
  const streets = [...new Set(ducts.map(({ id, name }) => name ?? id))].slice(0, MOST_STREETS);
  const results = [
    ...streets.map((street) => ({
      label: street,
      kind: 'street',
      choose: () =>
        show(ducts.filter(({ id, name }) => (name ?? id) === street).map(({ geometry }) => geometry)),
    })),
    ...sites.map(({ id, name, geometry }) => ({
      label: name ?? id,
      kind: 'site',
      choose: () => [show([geometry]), go({ site: id })],
    })),
  ];
  return (
    <search className="card">
      <input
        type="search"
        aria-label="Find a site or street"
        placeholder="Find a site or street"
        value={typed}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={({ key }) => key === 'Enter' && !isLoading && results.at(0)?.choose()}
      />
      {typed &&
        results.map(({ label, kind, choose }, index) => (
          <button key={index} onClick={choose}>
            {label} <small>{kind}</small>
          </button>
        ))}
      {typed && data && !isLoading && results.length === 0 && <small>Nothing has that name.</small>}
      <Problems problems={problems} />
    </search>
  );
}
