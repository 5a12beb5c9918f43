// The pictures under the plan: hill shading, and one of its signal maps.
import { useEffect, useState, type ReactNode } from 'react';
import { problemsOf, request } from '../../common/api';
import { go } from '../place';
import type { RasterTileJson } from './map-style';

const CHOICES = {
  none: 'Nothing',
  speed: 'Speed',
  signal: 'Signal',
  rsrp: 'RSRP',
  sinr: 'SINR',
  server: 'Best server',
};

export interface BackdropLinks {
  hills?: string | null;
  signalMaps?: Record<string, string> | null;
  sellsSpeed?: boolean;
  /** One of CHOICES. */
  choice?: string;
}

interface Loaded {
  tileJson?: RasterTileJson;
  failure?: string;
  isLoading: boolean;
}

/** The server works a layer out before it answers, so each is asked for apart from the plan's own tiles. */
export function useRaster(url: string | null | undefined): Loaded {
  const [loaded, setLoaded] = useState<Omit<Loaded, 'isLoading'> & { url?: string }>({});
  useEffect(() => {
    if (!url) return;
    let isWanted = true;
    request<RasterTileJson>(url).then(
      (tileJson) => isWanted && setLoaded({ url, tileJson }),
      (error) => isWanted && setLoaded({ url, failure: problemsOf(error)[0].message }),
    );
    return () => void (isWanted = false);
  }, [url]);
  return url && loaded.url === url ? { ...loaded, isLoading: false } : { isLoading: Boolean(url) };
}

/** With terrain, the signal shows until another choice is made, or the speed where one is sold. */
export function shownChoice({ hills, sellsSpeed, choice }: BackdropLinks): string {
  if (choice && Object.hasOwn(CHOICES, choice)) return choice;
  if (!hills) return 'none';
  return sellsSpeed ? 'speed' : 'signal';
}

export function BackdropCard({ links, loaded }: { links: BackdropLinks; loaded: Loaded }): ReactNode {
  if (!links.signalMaps) return null;
  const { tileJson, failure, isLoading } = loaded;
  return (
    <section className="backdrop card" aria-label="Signal map" aria-busy={isLoading}>
      <select
        aria-label="Under the plan"
        value={shownChoice(links)}
        onChange={({ target }) => go({ show: target.value })}
      >
        {Object.entries(CHOICES).map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      {isLoading && <small>Working it out…</small>}
      {failure && <small role="alert">{failure}</small>}
      {tileJson && (
        <ul>
          {tileJson.legend.map(({ label, colour }) => (
            <li key={label}>
              <span style={{ background: colour }} />
              {label}
            </li>
          ))}
          <li>
            <small>
              {tileJson.description} In cells of {tileJson.cellM} m.
            </small>
          </li>
        </ul>
      )}
    </section>
  );
}
